package com.acs.audiojack;

import org.acrkit.AcrException;
import org.acrkit.AudioReader;

/** All that this package needs of Android. Tests put a virtual reader behind it. */
interface Phone {
    /** Starts the audio. Closing the reader stops it. */
    AudioReader open() throws AcrException;

    /** The media volume, in any unit. */
    int getVolume();
}
