package org.acrkit;

import androidx.annotation.WorkerThread;

/** The contactless slot of an ACR35. A card loses power when the reader sleeps, and must then be polled again. */
public final class ContactlessCard extends Card {
    private static final long DEFAULT_REST_MILLIS = 100;

    ContactlessCard(Handle handle, AudioPort port) {
        super(handle, port);
    }

    /** As {@link #powerOn()}, but looks for these kinds, now and in later polls. */
    @WorkerThread
    public byte[] poll(Poll... kinds) throws AcrException {
        return call(call -> call.contactlessPoll(Poll.mask(kinds))).bytes();
    }

    /** Polls until a card is powered, and returns its ATR. */
    @WorkerThread
    public byte[] awaitCard(long timeoutMillis) throws AcrException {
        return awaitCard(timeoutMillis, DEFAULT_REST_MILLIS);
    }

    /** As {@link #awaitCard(long)}, resting this long between polls in place of 100 ms. */
    @WorkerThread
    public byte[] awaitCard(long timeoutMillis, long restMillis) throws AcrException {
        int timeout = Numbers.millis(timeoutMillis);
        int rest = Numbers.millis(restMillis);
        return call(call -> call.contactlessWait(timeout, rest)).bytes();
    }

    /** Reads the powered card's UID, PUPI or IDm. */
    @WorkerThread
    public byte[] readUid() throws AcrException {
        return call(Native::contactlessGetUid).bytes();
    }

    /** Reads the ATS of an ISO/IEC 14443-4 type A card. */
    @WorkerThread
    public byte[] readAts() throws AcrException {
        return call(Native::contactlessGetAts).bytes();
    }

    /** Sets the 19 registers of the reader's radio. Their meaning is unpublished: use values from its maker. */
    @WorkerThread
    public void setRfConfig(byte[] config) throws AcrException {
        call(call -> call.contactlessSetRfConfig(config));
    }
}
