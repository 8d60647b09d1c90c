package org.acrkit;

import androidx.annotation.Nullable;

/** A driving licence's fields, which are personal data. Each is empty if the card lacks it, and once this is closed. */
public final class Licence implements AutoCloseable {
    /** In the order in which C gives them. */
    private enum Field {
        JURISDICTION, CITY, NAME, ADDRESS, ISSUER, NUMBER, EXPIRY, BIRTH_DATE
    }

    private final WipedFields<Field> fields;

    private Licence(Native results) {
        fields = new WipedFields<>(Field.class, results);
    }

    /** Takes tracks as {@link Stripe#parse} does. {@link Status#WRONG_CARD} if they are not a licence's. */
    public static Licence parse(@Nullable byte[] track1, @Nullable byte[] track2) throws AcrException {
        return new Licence(Native.call(call -> call.licenceParse(track1, track2)));
    }

    /** The state or province, such as "TX". */
    public String getJurisdiction() {
        return fields.text(Field.JURISDICTION);
    }

    /** The city of the address. */
    public String getCity() {
        return fields.text(Field.CITY);
    }

    /** Such as "DOE$JANE$Q": family name, then given names. */
    public String getName() {
        return fields.text(Field.NAME);
    }

    /** The street address. A dollar sign separates its lines. */
    public String getAddress() {
        return fields.text(Field.ADDRESS);
    }

    /** The issuer identification number, such as "636015". */
    public String getIssuer() {
        return fields.text(Field.ISSUER);
    }

    /** As the stripe has it. Some issuers write each letter as two digits. */
    public String getNumber() {
        return fields.text(Field.NUMBER);
    }

    /** YYMM. A month of 77, 88 or 99 is a code: never, or by the holder's birthday. */
    public String getExpiry() {
        return fields.text(Field.EXPIRY);
    }

    /** YYYYMMDD. */
    public String getBirthDate() {
        return fields.text(Field.BIRTH_DATE);
    }

    @Override
    public void close() {
        fields.wipe();
    }

    @Override
    public String toString() {
        return "driving licence";
    }
}
