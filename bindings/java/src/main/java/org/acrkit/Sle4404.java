package org.acrkit;

import androidx.annotation.WorkerThread;

/** SLE4404: 52 bytes whose bits a write can only clear. Bytes 14 to 39 can be erased 64 times. */
public final class Sle4404 extends MemoryCard {
    /** The usual address of the scratch pad's word. */
    public static final int SCRATCH_PAD = 2;

    /** Takes the card to be an SLE4404. */
    public Sle4404(Card card) {
        super(card, CardKind.SLE4404);
    }

    /** Reads the tries left for the user code: 0 to 4. */
    @WorkerThread
    public int readTries() throws AcrException {
        return card.call(Native::sle4404ReadTries).number();
    }

    /** Presents the 2-byte user code. */
    @WorkerThread
    public void presentCode(byte[] code, Allow... allow) throws AcrException {
        card.call(call -> call.sle4404PresentCode(code, Numbers.mask(allow)));
    }

    /** Sets the word at an even address to FF FF. */
    @WorkerThread
    public void eraseScratchPad(int address) throws AcrException {
        card.call(call -> call.sle4404EraseScratchPad(address));
    }

    /** Erases the user memory with the 4-byte memory code. Right or wrong, it spends a try; returns those left. */
    @WorkerThread
    public int eraseMemoryIrreversibly(byte[] memoryCode, Allow... allow) throws AcrException {
        return card.call(call -> call.sle4404EraseMemory(memoryCode, Numbers.mask(allow))).number();
    }
}
