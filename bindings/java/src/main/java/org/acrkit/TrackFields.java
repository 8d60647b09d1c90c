package org.acrkit;

/** A bank card's fields. Each is empty if the track lacks it, and once this is closed. */
public final class TrackFields implements AutoCloseable {
    /** In the order in which C gives them. */
    private enum Field {
        PAN, MASKED_PAN, NAME, EXPIRY, SERVICE_CODE, DISCRETIONARY
    }

    private final WipedFields<Field> fields;
    private final boolean luhnOk;

    private TrackFields(Native results) {
        fields = new WipedFields<>(Field.class, results);
        luhnOk = results.flag();
    }

    /** Splits a track in ASCII, whole or masked. {@link Status#NOT_BANK_CARD} for any other layout. */
    public static TrackFields parse(byte[] track) throws AcrException {
        return new TrackFields(Native.call(call -> call.trackParse(track)));
    }

    /** The card number. A string cannot be wiped; {@link #getPanBytes()} can. */
    public String getPan() {
        return fields.text(Field.PAN);
    }

    /** A copy of the card number, in ASCII. */
    public byte[] getPanBytes() {
        return fields.copy(Field.PAN);
    }

    /** The card number with stars over all but its first six and last four digits. */
    public String getMaskedPan() {
        return fields.text(Field.MASKED_PAN);
    }

    /** From track 1 only, such as "DOE/JANE". It can hold anything: show {@link Stripe#getMaskedName()}. */
    public String getName() {
        return fields.text(Field.NAME);
    }

    /** YYMM. */
    public String getExpiry() {
        return fields.text(Field.EXPIRY);
    }

    /** Three digits. */
    public String getServiceCode() {
        return fields.text(Field.SERVICE_CODE);
    }

    /** A copy of the issuer's own data. Never store or show it. */
    public byte[] getDiscretionaryData() {
        return fields.copy(Field.DISCRETIONARY);
    }

    /** Whether the card number's check digit is right. */
    public boolean isLuhnOk() {
        return luhnOk;
    }

    @Override
    public void close() {
        fields.wipe();
    }

    @Override
    public String toString() {
        return getMaskedPan();
    }
}
