package org.acrkit;

import androidx.annotation.WorkerThread;
import java.util.BitSet;

/** SLE4432, SLE4442, SLE5532 and SLE5542: 256 bytes, of which the first 32 can be locked for good. */
public final class Sle4442 extends MemoryCard {
    private static final int PROTECTABLE = 32;

    /** Takes the card to be an SLE4442. */
    public Sle4442(Card card) {
        this(card, CardKind.SLE4442);
    }

    /** Takes it to be another chip of the family. */
    public Sle4442(Card card, CardKind kind) {
        super(card, kind);
    }

    /** Reads the tries left for the code: 0 to 3. */
    @WorkerThread
    public int readTries() throws AcrException {
        return card.call(Native::sle4442ReadTries).number();
    }

    /** Presents the 3-byte code. */
    @WorkerThread
    public void presentCode(byte[] code, Allow... allow) throws AcrException {
        card.call(call -> call.sle4442PresentCode(code, Numbers.mask(allow)));
    }

    /** Changes the code, once the old one has been presented. */
    @WorkerThread
    public void changeCode(byte[] code) throws AcrException {
        card.call(call -> call.sle4442ChangeCode(code));
    }

    /** Reads the addresses of the bytes that are locked. */
    @WorkerThread
    public BitSet readLocked() throws AcrException {
        BitSet bits = BitSet.valueOf(card.call(Native::sle4442ReadProtection).bytes());
        bits.flip(0, PROTECTABLE);
        return bits;
    }

    /** Locks bytes, which must hold what is expected. */
    @WorkerThread
    public void protectIrreversibly(int address, byte[] expected) throws AcrException {
        card.call(call -> call.sle4442Protect(kind.getCode(), address, expected));
    }
}
