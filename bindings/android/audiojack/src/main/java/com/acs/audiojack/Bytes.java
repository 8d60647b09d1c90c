package com.acs.audiojack;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Checks, copies and wipes byte arrays. */
final class Bytes {
    private Bytes() {
    }

    static boolean holds(byte[] buffer, int offset, int count) {
        return buffer != null && offset >= 0 && count >= 0 && count <= buffer.length - offset;
    }

    /** A null buffer throws NullPointerException, as in ACS's library. */
    static void requireRange(byte[] buffer, int offset, int count) {
        int length = buffer.length;
        if (!holds(buffer, offset, count)) {
            throw new IllegalArgumentException(
                    "A buffer of " + length + " bytes does not hold " + count + " bytes at offset " + offset);
        }
    }

    static byte[] copyOfRange(byte[] buffer, int offset, int count) {
        requireRange(buffer, offset, count);
        return Arrays.copyOfRange(buffer, offset, offset + count);
    }

    static void requireSize(byte[] value, int size, String name) {
        if (value == null || value.length != size) {
            throw new IllegalArgumentException(
                    "The " + name + " must have " + size + " bytes, not " + (value == null ? "null" : value.length));
        }
    }

    static byte[] copyOfSize(byte[] value, int size, String name) {
        requireSize(value, size, name);
        return value.clone();
    }

    static byte[] take(ByteBuffer source, int count) {
        byte[] taken = new byte[count];
        source.get(taken);
        return taken;
    }

    /** Moves both parts into a new array, so that no second copy of a secret is left. */
    static byte[] joinAndWipe(byte[] first, byte[] second) {
        byte[] joined = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, joined, first.length, second.length);
        wipe(first, second);
        return joined;
    }

    /** Passes over any that is null. */
    static void wipe(byte[]... secrets) {
        for (byte[] secret : secrets) {
            if (secret != null) {
                Arrays.fill(secret, (byte) 0);
            }
        }
    }
}
