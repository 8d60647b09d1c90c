package org.acrkit;

/** A risk that the caller accepts. */
public enum Allow {
    /** Write what cannot be undone. */
    IRREVERSIBLE,
    /** Present a code although a wrong one would lock the card for good. */
    LAST_TRY,
    /** Go on although the ATR is that of another family. */
    OTHER_ATR
}
