package org.acrkit;

import androidx.annotation.WorkerThread;

/** The common commands of ISO/IEC 7816-4. After a refusal, see {@link AcrException#getStatusWord()}. */
public final class Iso7816 {
    private final Card card;

    /** Wraps a powered contact card with a processor, or an ISO/IEC 14443-4 card. */
    public Iso7816(Card card) {
        this.card = card;
    }

    /** Selects an application by its name of 1 to 16 bytes, and returns its control information. */
    @WorkerThread
    public byte[] selectApplication(byte[] aid) throws AcrException {
        return card.call(call -> call.isoSelectApplication(aid)).bytes();
    }

    /** Selects a file by its 16-bit identifier. */
    @WorkerThread
    public void selectFile(int file) throws AcrException {
        char checked = Numbers.unsigned16(file, "file");
        card.call(call -> call.isoSelectFile(checked));
    }

    /** Reads 1 to 256 bytes of the selected file. */
    @WorkerThread
    public byte[] readBinary(int offset, int length) throws AcrException {
        return card.call(call -> call.isoReadBinary(offset, length)).bytes();
    }

    /** Writes 1 to 255 bytes, and reads them back. */
    @WorkerThread
    public void updateBinary(int offset, byte[] data) throws AcrException {
        card.call(call -> call.isoUpdateBinary(offset, data));
    }

    /** GET CHALLENGE: 1 to 256 random bytes. */
    @WorkerThread
    public byte[] getChallenge(int length) throws AcrException {
        return card.call(call -> call.isoGetChallenge(length)).bytes();
    }
}
