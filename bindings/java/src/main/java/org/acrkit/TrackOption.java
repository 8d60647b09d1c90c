package org.acrkit;

/** A field that a DUKPT swipe can carry. */
public enum TrackOption {
    TRACK1_ENCRYPTED, TRACK2_ENCRYPTED, TRACK1_MASKED, TRACK2_MASKED
}
