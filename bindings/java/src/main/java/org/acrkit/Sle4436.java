package org.acrkit;

import androidx.annotation.WorkerThread;

/** SLE4406, SLE4436, SLE5536 and SLE6636: prepaid counters. Bytes 8 to 12 count in eights, highest first. */
public final class Sle4436 extends MemoryCard {
    /** How a byte is written. */
    public enum Mode {
        /** Then refill the next lower stage with FF. */
        CARRY,
        /** Guard against the card being pulled out. Not on the SLE4406. */
        BACKUP
    }

    /** Which key signs a challenge. Only the SLE5536 and SLE6636 can chain. */
    public enum Key {
        KEY_1(0x00), KEY_2(0x01), KEY_1_CHAINED(0x80), KEY_2_CHAINED(0x81);

        private final int code;

        Key(int code) {
            this.code = code;
        }

        int getCode() {
            return code;
        }
    }

    /** Takes the card to be an SLE4436. */
    public Sle4436(Card card) {
        this(card, CardKind.SLE4436);
    }

    /** Takes it to be another chip of the family. */
    public Sle4436(Card card, CardKind kind) {
        super(card, kind);
    }

    /** Makes a byte hold a value, which can only clear bits. It is never sent twice. */
    @WorkerThread
    public void writeIrreversibly(int address, int value, Mode... modes) throws AcrException {
        byte checked = Numbers.unsigned8(value, "value");
        card.call(call -> call.sle4436Write(kind.getCode(), address, checked, Numbers.mask(modes)));
    }

    /**
     * Presents the 3-byte transport code of a card that has not been issued, and returns the tries left. On an issued
     * card this spends credit. The code was right if a write with carry to byte 8 then succeeds.
     */
    @WorkerThread
    public int presentCodeIrreversibly(byte[] code, Allow... allow) throws AcrException {
        return card.call(call -> call.sle4436PresentCode(code, Numbers.mask(allow))).number();
    }

    /** Has a 6-byte challenge signed, with the usual 160 pulses a bit. Check the 2 bytes in your security module. */
    @WorkerThread
    public byte[] authenticate(Key key, byte[] challenge) throws AcrException {
        return authenticate(key, challenge, 0);
    }

    /** As {@link #authenticate(Key, byte[])}, with 1 to 255 pulses a bit. */
    @WorkerThread
    public byte[] authenticate(Key key, byte[] challenge, int clocks) throws AcrException {
        return card.call(call -> call.sle4436Authenticate(kind.getCode(), key.getCode(), clocks, challenge)).bytes();
    }
}
