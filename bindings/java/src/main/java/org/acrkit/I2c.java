package org.acrkit;

import androidx.annotation.WorkerThread;

/** I2C cards, AT24C01 to AT24C1024: plain memory. A card does not tell its size, so give the right kind. */
public final class I2c extends MemoryCard {
    /** Takes the card to be of this kind. */
    public I2c(Card card, CardKind kind) {
        super(card, kind);
    }

    /** SELECT_PAGE_SIZE: 8, 16, 32, 64 or 128 bytes, for writes that you send as APDUs. Ours select their own. */
    @WorkerThread
    public void selectPageSize(int bytes) throws AcrException {
        card.call(call -> call.i2cSelectPageSize(kind.getCode(), bytes));
    }
}
