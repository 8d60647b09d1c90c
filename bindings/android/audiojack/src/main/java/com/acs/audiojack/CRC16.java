package com.acs.audiojack;

/** CRC-16/ARC, the checksum of frames and of AES swipes. */
public class CRC16 {
    private static final int REFLECTED_POLYNOMIAL = 0xA001;

    private int value;

    /** Starts at 0. */
    public CRC16() {
    }

    /** Starts again. */
    public void reset() {
        value = 0;
    }

    /** Adds the low byte. */
    public void update(int data) {
        value ^= data & 0xFF;
        for (int bit = 0; bit < Byte.SIZE; bit++) {
            value = (value & 1) != 0 ? value >>> 1 ^ REFLECTED_POLYNOMIAL : value >>> 1;
        }
    }

    /** Adds all the bytes. */
    public void update(byte[] buffer) {
        update(buffer, 0, buffer.length);
    }

    /** Adds a part of the buffer. */
    public void update(byte[] buffer, int offset, int count) {
        Bytes.requireRange(buffer, offset, count);
        for (int i = 0; i < count; i++) {
            update(buffer[offset + i]);
        }
    }

    public long getValue() {
        return value;
    }
}
