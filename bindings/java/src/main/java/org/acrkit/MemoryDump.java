package org.acrkit;

import java.util.Arrays;

/** As much of a card as could be read; see {@link MemoryCard#dump}. It may hold keys, so close it to wipe them. */
public final class MemoryDump implements AutoCloseable {
    private final byte[] bytes;
    private final byte[] known;

    MemoryDump(Native results) {
        bytes = results.bytes();
        known = results.bytes();
    }

    /** The bytes, not copied, with zeros for those that are not known. */
    public byte[] getBytes() {
        return bytes;
    }

    /** False for a byte that the card refused, and for a key or code that it hides. Never write such a byte back. */
    public boolean isKnown(int index) {
        return known[index] != 0;
    }

    /** Wipes the bytes, so that none is known any more. */
    @Override
    public void close() {
        Arrays.fill(bytes, (byte) 0);
        Arrays.fill(known, (byte) 0);
    }
}
