package org.acrkit;

/** The main fields of a contact card's answer to reset. One that it leaves out holds the standard's default. */
public final class Atr {
    /** What is wrong with an ATR. */
    public enum Fault {
        SOUND, BAD_START, TRUNCATED, NO_CHECK_BYTE, BAD_CHECK_BYTE, TOO_LONG
    }

    public final Fault fault;
    /** The inverse convention. */
    public final boolean inverse;
    /** Bit n: the card offers T=n. */
    public final int protocols;
    /** The T in force after the reset. */
    public final int protocol;
    /** F, the clock cycles for D bits; 0 if TA1 holds a reserved value. */
    public final int clockCycles;
    /** D; likewise. */
    public final int bits;
    /** The card is in its specific mode, and takes no PPS. */
    public final boolean specific;
    /** T=1: the most data that the card takes in a block. */
    public final int ifsc;
    /** T=1: blocks end in a CRC, not an LRC. */
    public final boolean crc;
    /** The card's voltages: 1 for 5 V, 2 for 3 V and 4 for 1.8 V, summed; 0 if it does not say. */
    public final int classes;

    private final byte[] historical;

    private Atr(Native results) {
        fault = Fault.values()[results.number()];
        inverse = results.flag();
        protocols = results.number();
        protocol = results.number();
        clockCycles = results.number();
        bits = results.number();
        specific = results.flag();
        ifsc = results.number();
        crc = results.flag();
        classes = results.number();
        historical = results.bytes();
    }

    /** Many cards in use have a faulty ATR, so it is read as far as it goes: see {@link #fault}. */
    public static Atr parse(byte[] atr) throws AcrException {
        return new Atr(Native.call(call -> call.atrParse(atr)));
    }

    /** A copy of the historical bytes. */
    public byte[] getHistoricalBytes() {
        return historical.clone();
    }
}
