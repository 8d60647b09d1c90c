package org.acrkit.android;

import org.acrkit.AcrException;
import org.acrkit.AudioPort;
import org.acrkit.ReaderState;
import org.acrkit.Status;

/**
 * Blames the volume only when the reader does not answer. The volume alone is no reason to refuse: it may be that of a
 * Bluetooth device, and Android turns a headset down to about two thirds after 20 hours, which a reader may still hear.
 */
final class VolumeAdvice {
    private final AudioPlatform platform;
    private final AudioPort port;
    /** As last seen; 0 while it may be a Bluetooth device's, and 1 before the first look. */
    private float lastVolume = 1;
    private boolean turnedUp;

    VolumeAdvice(AudioPlatform platform, AudioPort port) {
        this.platform = platform;
        this.port = port;
    }

    /** Looks at the volume, and tells the port what to say if the reader does not answer. */
    void update() {
        boolean bluetooth = platform.isBluetoothConnected();
        float volume = bluetooth ? 0 : platform.getVolume();
        if (bluetooth) {
            port.setNoAnswerCause(Status.NO_ANSWER, "The reader does not answer; disconnect Bluetooth audio, which "
                    + "hides the headset's volume, and then turn the media volume right up");
        } else if (volume < AudioJack.DEFAULT_MIN_VOLUME) {
            port.setNoAnswerCause(Status.LOW_VOLUME, "The reader does not answer, and the media volume is at "
                    + Math.round(100 * volume) + "%; turn it right up");
        } else {
            port.setNoAnswerCause(Status.NO_ANSWER, "The reader does not answer; push the plug in fully, charge the "
                    + "reader, and turn off sound effects and mono audio");
        }
        turnedUp |= volume >= AudioJack.DEFAULT_MIN_VOLUME && volume > lastVolume;
        lastVolume = volume;
    }

    /**
     * True once after the user has turned the volume up for a reader that does not answer. A listener falls silent
     * after one attempt, so it must be given another. An attempt that is under way is left to finish first.
     */
    boolean takeRetry() {
        ReaderState state = port.getReader().getState();
        if (!turnedUp || state.kind == ReaderState.Kind.WAKING) {
            return false;
        }
        turnedUp = false;
        AcrException problem = state.problem;
        return problem != null && (problem.getStatus() == Status.LOW_VOLUME || problem.getStatus() == Status.NO_ANSWER);
    }
}
