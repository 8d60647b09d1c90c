package org.acrkit;

/** A reader's battery level and sleep timeout. */
public final class ReaderStatus {
    /** 0 is 3.0 V or more, each step is 0.1 V less, and 8 is under 2.3 V. */
    public final int batteryLevel;
    /** The time without traffic after which the reader sleeps. */
    public final int sleepTimeoutSeconds;

    ReaderStatus(Native results) {
        batteryLevel = results.number();
        sleepTimeoutSeconds = results.number();
    }

    @Override
    public String toString() {
        return "battery level " + batteryLevel + ", sleeps after " + sleepTimeoutSeconds + " s";
    }
}
