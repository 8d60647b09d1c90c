package org.acrkit;

import androidx.annotation.WorkerThread;

/** The MIFARE Ultralight family, with the EV1 and NTAG21x. Pages are 4 bytes, and data starts at page 4. */
public final class Ultralight extends MemoryCard {
    /** Takes the card to be an Ultralight. */
    public Ultralight(Card card) {
        this(card, CardKind.ULTRALIGHT);
    }

    /** Takes it to be of this kind. */
    public Ultralight(Card card, CardKind kind) {
        super(card, kind);
    }

    /** Finds out by reading which chip the card is, since most of them have the same ATR. */
    @WorkerThread
    public static Ultralight identify(Card card) throws AcrException {
        return new Ultralight(card, CardKind.of(card.call(Ultralight::nativeIdentify).number()));
    }

    /** How many pages can be read. They are fewer than the kind has if a password closes some. */
    @WorkerThread
    public int countReadablePages() throws AcrException {
        Native results = card.call(Ultralight::nativeIdentify);
        results.number(); // the kind
        return results.number();
    }

    /** Reads a multiple of 4 bytes. */
    @WorkerThread
    public byte[] readPages(int page, int length) throws AcrException {
        return card.call(call -> call.ultralightRead(kind.getCode(), page, length)).bytes();
    }

    /** Writes a multiple of 4 bytes. All but data pages need {@link Allow#IRREVERSIBLE}. */
    @WorkerThread
    public void writePages(int page, byte[] data, Allow... allow) throws AcrException {
        card.call(call -> call.ultralightWrite(kind.getCode(), page, data, Numbers.mask(allow)));
    }

    /**
     * Makes pages read-only: bit n of the mask is page n, for 3 to 15. Bits 0 to 2 freeze groups of lock bits.
     * Bits 16 to 31 are the lock bits in the page after the data, on chips that have those.
     */
    @WorkerThread
    public void lockIrreversibly(int pageMask) throws AcrException {
        card.call(call -> call.ultralightLock(kind.getCode(), pageMask));
    }

    private static native int nativeIdentify(Native call);
}
