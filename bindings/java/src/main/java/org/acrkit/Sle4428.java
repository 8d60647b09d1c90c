package org.acrkit;

import androidx.annotation.WorkerThread;
import java.util.BitSet;

/** SLE4418, SLE4428, SLE5518 and SLE5528: 1024 bytes, each of which can be locked for good. */
public final class Sle4428 extends MemoryCard {
    /** Takes the card to be an SLE4428. */
    public Sle4428(Card card) {
        this(card, CardKind.SLE4428);
    }

    /** Takes it to be another chip of the family. */
    public Sle4428(Card card, CardKind kind) {
        super(card, kind);
    }

    /** Reads the tries left for the code: 0 to 8. */
    @WorkerThread
    public int readTries() throws AcrException {
        return card.call(Native::sle4428ReadTries).number();
    }

    /** Presents the 2-byte code. */
    @WorkerThread
    public void presentCode(byte[] code, Allow... allow) throws AcrException {
        card.call(call -> call.sle4428PresentCode(code, Numbers.mask(allow)));
    }

    /** Changes the code, once the old one has been presented. */
    @WorkerThread
    public void changeCode(byte[] code) throws AcrException {
        card.call(call -> call.sle4428ChangeCode(code));
    }

    /** Reads which bytes of a range are locked: bit n is set if the byte at the address plus n is. */
    @WorkerThread
    public BitSet readLocked(int address, int length) throws AcrException {
        BitSet bits = BitSet.valueOf(card.call(call -> call.sle4428ReadProtection(address, length)).bytes());
        bits.flip(0, length);
        return bits.get(0, length);
    }

    /** Locks bytes, which must hold what is expected. */
    @WorkerThread
    public void protectIrreversibly(int address, byte[] expected) throws AcrException {
        card.call(call -> call.sle4428Protect(kind.getCode(), address, expected));
    }
}
