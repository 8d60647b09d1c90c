package org.acrkit;

/** What a contactless poll looks for. */
public enum Poll {
    /** ISO/IEC 14443 type A: MIFARE Classic, Ultralight and DESFire among others. */
    TYPE_A(0x01),
    TYPE_B(0x02),
    FELICA_212(0x04),
    FELICA_424(0x08),
    /** Takes a type A card on to ISO/IEC 14443-4 if it can, so that it carries APDUs. */
    AUTO_RATS(0x80);

    private final int code;

    Poll(int code) {
        this.code = code;
    }

    static int mask(Poll... kinds) {
        int mask = 0;
        for (Poll kind : kinds) {
            mask |= kind.code;
        }
        return mask;
    }
}
