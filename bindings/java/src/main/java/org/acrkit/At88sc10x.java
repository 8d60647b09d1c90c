package org.acrkit;

import androidx.annotation.WorkerThread;

/** AT88SC101, AT88SC102 and AT88SC1003: application zones, counted from 1, behind a 2-byte security code. */
public final class At88sc10x extends MemoryCard {
    /** The fuses. */
    public enum Fuse {
        /** Locks the manufacturer's zone. */
        MANUFACTURER_FUSE,
        /** Turns the erase counter off. */
        COUNTER_FUSE,
        /** Ends personalisation: locks the issuer's zone and hides the keys. */
        ISSUER_FUSE
    }

    /** Takes the card to be of this kind. */
    public At88sc10x(Card card, CardKind kind) {
        super(card, kind);
    }

    /** Reads the tries left for the security code: 0 to 4. */
    @WorkerThread
    public int readTries() throws AcrException {
        return card.call(Native::at88sc10xReadTries).number();
    }

    /** Presents the security code. */
    @WorkerThread
    public void presentCode(byte[] code, Allow... allow) throws AcrException {
        card.call(call -> call.at88sc10xPresentCode(code, Numbers.mask(allow)));
    }

    /** Changes the security code, once the old one has been presented. A card pulled out midway may have FF FF. */
    @WorkerThread
    public void changeCode(byte[] code) throws AcrException {
        card.call(call -> call.at88sc10xChangeCode(code));
    }

    /** Sets the word at an even address, outside the application zones, to FF FF. */
    @WorkerThread
    public void eraseWord(int address, Allow... allow) throws AcrException {
        card.call(call -> call.at88sc10xEraseWord(kind.getCode(), address, Numbers.mask(allow)));
    }

    /** The length of a zone's erase key: 4 or 6; 0 if there is no such zone. */
    public int keyLength(int zone) {
        return Native.query(call -> call.at88sc10xKeyLength(kind.getCode(), zone)).number();
    }

    /** Erases a zone that has no erase counter, or whose counter is turned off. */
    @WorkerThread
    public void eraseZone(int zone, byte[] key) throws AcrException {
        card.call(call -> call.at88sc10xEraseZone(kind.getCode(), zone, key));
    }

    /** Erases the zone whose counter is on. Right or wrong, it spends one of 128 tries; returns those left. */
    @WorkerThread
    public int eraseZoneIrreversibly(int zone, byte[] key, Allow... allow) throws AcrException {
        int risks = Numbers.mask(allow);
        return card.call(call -> call.at88sc10xEraseCountedZone(kind.getCode(), zone, key, risks)).number();
    }

    /** Blows a fuse, after the security code. */
    @WorkerThread
    public void blowFuseIrreversibly(Fuse fuse) throws AcrException {
        card.call(call -> call.at88sc10xBlowFuse(kind.getCode(), fuse.ordinal()));
    }
}
