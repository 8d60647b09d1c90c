package org.acrkit;

import androidx.annotation.WorkerThread;

/**
 * MIFARE Classic Mini, 1K and 4K. A range read or write authenticates as it goes, with the key in its options.
 * For the other commands, load a key into the reader and authenticate a sector with it. After any refusal,
 * authenticate again. Blocks are 16 bytes, and are numbered across the card.
 */
public final class MifareClassic extends MemoryCard {
    /** The fields of a sector trailer. The arrays are yours to wipe. */
    public static final class Trailer {
        /** 6 bytes. A card gives zeros for it. */
        public final byte[] keyA;
        /** The bits C1 C2 C3 as 0 to 7, for the three data blocks and the trailer. A new card has 0, 0, 0, 1. */
        public final byte[] access;
        public final byte userByte;
        /** 6 bytes. A card gives zeros for it unless it is readable. */
        public final byte[] keyB;

        /** Gathers the fields. */
        public Trailer(byte[] keyA, byte[] access, byte userByte, byte[] keyB) {
            this.keyA = keyA;
            this.access = access;
            this.userByte = userByte;
            this.keyB = keyB;
        }

        /** Takes a trailer block apart. {@link Status#ACCESS_BITS} if they are inconsistent. */
        public static Trailer decode(byte[] block) throws AcrException {
            Native results = Native.call(call -> call.classicTrailerDecode(block));
            return new Trailer(results.bytes(), results.bytes(), (byte) results.number(), results.bytes());
        }

        /** Lays it out as a block. */
        public byte[] encode() throws AcrException {
            return Native.call(call -> call.classicTrailerEncode(keyA, access, userByte, keyB)).bytes();
        }
    }

    /** Takes the card to be a 1K. */
    public MifareClassic(Card card) {
        this(card, CardKind.CLASSIC_1K);
    }

    /** Takes it to be of another size. */
    public MifareClassic(Card card, CardKind kind) {
        super(card, kind);
    }

    /** The sector that holds a block. */
    public static int sectorOf(int block) {
        return Native.query(call -> call.classicSectorOf(block)).number();
    }

    /** The trailer block of a sector. */
    public static int trailerOf(int sector) {
        return Native.query(call -> call.classicTrailerOf(sector)).number();
    }

    /** Puts a 6-byte key into the reader's key slot 0 or 1. Load it again after the reader has slept. */
    @WorkerThread
    public void loadKey(int keySlot, byte[] key) throws AcrException {
        card.call(call -> call.classicLoadKey(keySlot, key));
    }

    /** Opens the sector that holds a block. {@link Status#WRONG_CODE} if the card refuses the key. */
    @WorkerThread
    public void authenticate(int block, KeyType type, int keySlot) throws AcrException {
        card.call(call -> call.classicAuthenticate(block, type.ordinal(), keySlot));
    }

    /** As {@link #authenticate}, in the form of PC/SC 2.01, for readers that know no other. */
    @WorkerThread
    public void authenticateLegacy(int block, KeyType type, int keySlot) throws AcrException {
        card.call(call -> call.classicAuthenticateLegacy(block, type.ordinal(), keySlot));
    }

    /** Reads a multiple of 16 bytes: data blocks of the open sector, or its trailer alone. */
    @WorkerThread
    public byte[] readBlocks(int block, int length) throws AcrException {
        return card.call(call -> call.classicRead(block, length)).bytes();
    }

    /** Writes a multiple of 16 bytes to data blocks of the open sector. */
    @WorkerThread
    public void writeBlocks(int block, byte[] data) throws AcrException {
        card.call(call -> call.classicWrite(block, data));
    }

    /** Replaces the keys and access bits of the open sector, and proves them. It overwrites key slot 1. */
    @WorkerThread
    public void writeTrailerIrreversibly(int sector, byte[] trailer) throws AcrException {
        card.call(call -> call.classicWriteTrailer(sector, trailer));
    }

    /** Reads a value block of the open sector. */
    @WorkerThread
    public int readValue(int block) throws AcrException {
        return card.call(call -> call.classicReadValue(block)).number();
    }

    /** Makes a data block of the open sector a value block. */
    @WorkerThread
    public void storeValue(int block, int value) throws AcrException {
        card.call(call -> call.classicStoreValue(block, value));
    }

    /**
     * Authenticates, adds to a value block, and returns the new value. It is never sent twice. After
     * {@link AcrException.OutcomeUnknown} read the value; after any other failure it is unchanged.
     */
    @WorkerThread
    public int increment(int block, KeyType type, int keySlot, int amount) throws AcrException {
        return card.call(call -> call.classicChangeValue(true, block, type.ordinal(), keySlot, amount)).number();
    }

    /** As {@link #increment}, but subtracts. A value may go below zero. */
    @WorkerThread
    public int decrement(int block, KeyType type, int keySlot, int amount) throws AcrException {
        return card.call(call -> call.classicChangeValue(false, block, type.ordinal(), keySlot, amount)).number();
    }

    /** Copies a value block to another data block of its sector. */
    @WorkerThread
    public void copyValue(int source, int target) throws AcrException {
        card.call(call -> call.classicCopyValue(source, target));
    }
}
