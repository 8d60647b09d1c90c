package org.acrkit;

import java.util.Arrays;

/** A bank card's fields. Each is empty if the track lacks it, and once this is closed. */
public final class TrackFields implements AutoCloseable {
    /** In the order in which C gives them. */
    private enum Field {
        PAN, MASKED_PAN, NAME, EXPIRY, SERVICE_CODE, DISCRETIONARY
    }

    private final byte[][] fields = new byte[Field.values().length][];
    private final boolean luhnOk;

    private TrackFields(Native results) {
        for (int i = 0; i < fields.length; i++) {
            fields[i] = results.bytes();
        }
        luhnOk = results.flag();
    }

    /** Splits a track in ASCII, whole or masked. {@link Status#NOT_BANK_CARD} for any other layout. */
    public static TrackFields parse(byte[] track) throws AcrException {
        return new TrackFields(Native.call(call -> call.trackParse(track)));
    }

    /** The card number. A string cannot be wiped; {@link #getPanBytes()} can. */
    public String getPan() {
        return text(Field.PAN);
    }

    /** A copy of the card number, in ASCII. */
    public byte[] getPanBytes() {
        return fields[Field.PAN.ordinal()].clone();
    }

    /** The card number with stars over all but its first six and last four digits. */
    public String getMaskedPan() {
        return text(Field.MASKED_PAN);
    }

    /** From track 1 only, such as "DOE/JANE". Escape it before display. */
    public String getName() {
        return text(Field.NAME);
    }

    /** YYMM. */
    public String getExpiry() {
        return text(Field.EXPIRY);
    }

    /** Three digits. */
    public String getServiceCode() {
        return text(Field.SERVICE_CODE);
    }

    /** A copy of the issuer's own data. Never store or show it. */
    public byte[] getDiscretionaryData() {
        return fields[Field.DISCRETIONARY.ordinal()].clone();
    }

    /** Whether the card number's check digit is right. */
    public boolean isLuhnOk() {
        return luhnOk;
    }

    @Override
    public void close() {
        for (int i = 0; i < fields.length; i++) {
            Arrays.fill(fields[i], (byte) 0);
            fields[i] = new byte[0];
        }
    }

    @Override
    public String toString() {
        return getMaskedPan();
    }

    private String text(Field field) {
        return Native.string(fields[field.ordinal()]);
    }
}
