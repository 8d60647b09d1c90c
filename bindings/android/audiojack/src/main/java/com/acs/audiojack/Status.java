package com.acs.audiojack;

import java.nio.ByteBuffer;

/** The answer to {@link AudioJackReader#getStatus()}. */
@SuppressWarnings("this-escape")
public class Status {
    private int batteryLevel;
    private int sleepTimeout;

    /** Makes an empty one. */
    public Status() {
    }

    /** Parses a whole frame, from its start byte. */
    public Status(byte[] buffer) {
        fromByteArray(buffer);
    }

    /** Parses a part of the buffer. */
    public Status(byte[] buffer, int offset, int count) {
        fromByteArray(buffer, offset, count);
    }

    /** Parses a whole frame, from its start byte. */
    public void fromByteArray(byte[] buffer) {
        fromByteArray(buffer, 0, buffer == null ? 0 : buffer.length);
    }

    /** Parses a part of the buffer. One that is too short changes nothing. */
    public void fromByteArray(byte[] buffer, int offset, int count) {
        ByteBuffer payload = Frames.payload(buffer, offset, count);
        if (payload.remaining() >= 2) {
            batteryLevel = payload.get() & 0xFF;
            sleepTimeout = payload.get() & 0xFF;
        }
    }

    /** 0 is 3.0 V or more, each step is 0.1 V less, and 8 is under 2.3 V. */
    public int getBatteryLevel() {
        return batteryLevel;
    }

    /** The seconds without traffic after which the reader sleeps. */
    public int getSleepTimeout() {
        return sleepTimeout;
    }
}
