package org.acrkit;

import java.util.Arrays;

/** A DESFire key. It holds a copy of the bytes, which closing it wipes. */
public final class DesfireKey implements AutoCloseable {
    /** A key's cipher. The card holds DES and two-key TDES keys alike, so an application may mix those two. */
    public enum Type {
        /** 8 bytes. A new card's key is this type, and all zeros. */
        DES,
        /** 16 bytes. */
        TWO_KEY_TDES,
        /** 24 bytes. */
        THREE_KEY_TDES,
        /** 16 bytes. */
        AES
    }

    private static final int[] LENGTHS = {8, 16, 24, 16};
    private static final int LONGEST = 24;

    /** As jni/cards/desfire.c takes it: the type, the version, and 24 bytes. */
    private byte[] packed = new byte[2 + LONGEST];

    /** A key of version 0. */
    public DesfireKey(Type type, byte[] bytes) throws AcrException {
        this(type, bytes, 0);
    }

    /** The version is stored with a new AES key. The other types keep a version in their parity bits. */
    public DesfireKey(Type type, byte[] bytes, int version) throws AcrException {
        int length = LENGTHS[type.ordinal()];
        if (bytes == null || bytes.length != length) {
            throw AcrException.of(Status.ARG, "A key of type " + type + " has " + length + " bytes");
        }
        packed[0] = (byte) type.ordinal();
        packed[1] = Numbers.unsigned8(version, "version");
        System.arraycopy(bytes, 0, packed, 2, length);
    }

    @Override
    public void close() {
        Arrays.fill(packed, (byte) 0);
        packed = new byte[0];
    }

    /** A closed key is refused, so that it can never be written to a card as zeros. */
    byte[] packed() throws AcrException {
        if (packed.length == 0) {
            throw AcrException.of(Status.CLOSED, "The key has been closed; make it again");
        }
        return packed;
    }
}
