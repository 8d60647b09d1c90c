package org.acrkit;

import java.util.Arrays;

/** A card's text fields, named by the enum F. They are kept as bytes, because a string cannot be wiped. */
final class WipedFields<F extends Enum<F>> {
    private final byte[][] values;

    /** Takes one result for each constant of the enum, in order. */
    WipedFields(Class<F> names, Native results) {
        values = new byte[names.getEnumConstants().length][];
        for (int i = 0; i < values.length; i++) {
            values[i] = results.bytes();
        }
    }

    String text(F field) {
        return Native.string(values[field.ordinal()]);
    }

    byte[] copy(F field) {
        return values[field.ordinal()].clone();
    }

    void wipe() {
        for (int i = 0; i < values.length; i++) {
            Arrays.fill(values[i], (byte) 0);
            values[i] = new byte[0];
        }
    }
}
