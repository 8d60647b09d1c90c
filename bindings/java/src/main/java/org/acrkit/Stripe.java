package org.acrkit;

import androidx.annotation.Nullable;

/**
 * One result for a swiped card, from both its tracks. A field is empty if both tracks lack it, if the card is no
 * payment card, and once this is closed.
 */
public final class Stripe implements AutoCloseable {
    /** What kind of card it is. Later releases may add to the list. */
    public enum Kind {
        /** A layout that acrkit does not know. */
        OTHER,
        /** Laid out as a bank card, as many fuel and gift cards also are. */
        PAYMENT,
        /** An AAMVA driving licence or identity card. {@link Licence} has its fields. */
        LICENCE
    }

    /** In the order in which C gives them. */
    private enum Field {
        PAN, MASKED_PAN, NAME, MASKED_NAME, EXPIRY, SERVICE_CODE
    }

    private final Kind kind;
    private final boolean tracksAgree;
    private final boolean luhnOk;
    private final WipedFields<Field> fields;

    private Stripe(Native results) {
        kind = Kind.values()[results.number()];
        tracksAgree = results.flag();
        luhnOk = results.flag();
        fields = new WipedFields<>(Field.class, results);
    }

    /** Reads a card from its tracks in ASCII, whole or masked. A track that was not read is null or empty. */
    public static Stripe parse(@Nullable byte[] track1, @Nullable byte[] track2) throws AcrException {
        return new Stripe(Native.call(call -> call.stripeParse(track1, track2)));
    }

    /** What kind of card it is. */
    public Kind getKind() {
        return kind;
    }

    /** False if the tracks contradict each other, as on a card that has been rewritten. Do not charge it then. */
    public boolean tracksAgree() {
        return tracksAgree;
    }

    /** Whether the card number's check digit is right. */
    public boolean isLuhnOk() {
        return luhnOk;
    }

    /** The card number. A string cannot be wiped; {@link #getPanBytes()} can. */
    public String getPan() {
        return fields.text(Field.PAN);
    }

    /** A copy of the card number, in ASCII. */
    public byte[] getPanBytes() {
        return fields.copy(Field.PAN);
    }

    /** The card number, fit to show or log. */
    public String getMaskedPan() {
        return fields.text(Field.MASKED_PAN);
    }

    /** Such as "DOE/JANE". It can hold anything, even the card number. */
    public String getName() {
        return fields.text(Field.NAME);
    }

    /** The name with stars over its digits. Escape it before display. */
    public String getMaskedName() {
        return fields.text(Field.MASKED_NAME);
    }

    /** YYMM. */
    public String getExpiry() {
        return fields.text(Field.EXPIRY);
    }

    /** Three digits. */
    public String getServiceCode() {
        return fields.text(Field.SERVICE_CODE);
    }

    @Override
    public void close() {
        fields.wipe();
    }

    @Override
    public String toString() {
        return (kind + " " + getMaskedPan()).trim() + (tracksAgree ? "" : ", tracks disagree");
    }
}
