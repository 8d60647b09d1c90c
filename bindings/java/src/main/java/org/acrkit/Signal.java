package org.acrkit;

/** Measurements of the microphone over a stretch of time. */
public final class Signal {
    /** The length of the stretch. */
    public final float seconds;
    /** The RMS level without DC, relative to full scale; -120 for silence. */
    public final float levelDbfs;
    /** The largest magnitude; 1 is full scale. */
    public final float peak;
    /** The share of samples at full scale, 0 to 1. */
    public final float clippedShare;
    /** The share of the time with a reader's carrier, 0 to 1. */
    public final float carrierShare;
    /** The energy of a bit over the noise density. Frames need about 7 dB. */
    public final float ebn0Db;
    /** The carrier's speed over the nominal, less 1. */
    public final float clockError;
    /** The nominal rate nearer to the carrier's; {@link BitRate#AUTO} if there was none. */
    public final BitRate bitRate;
    /** The carrier's own rate in bit/s, which may be anything from 1800 to 12000; 0 if there was none. */
    public final float measuredRate;

    Signal(Native results) {
        seconds = results.real();
        levelDbfs = results.real();
        peak = results.real();
        clippedShare = results.real();
        carrierShare = results.real();
        ebn0Db = results.real();
        clockError = results.real();
        bitRate = BitRate.of(results.number());
        measuredRate = nominalRate(bitRate) * (1 + clockError);
    }

    private static float nominalRate(BitRate rate) {
        if (rate == BitRate.AUTO) {
            return 0;
        }
        return rate == BitRate.RATE_2756 ? 2756.25f : 10000;
    }
}
