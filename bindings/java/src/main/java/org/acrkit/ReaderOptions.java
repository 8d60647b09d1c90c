package org.acrkit;

/** How to reach an audio-jack reader. The defaults suit most phones. */
public final class ReaderOptions {
    private long timeoutMillis;
    private BitRate bitRate = BitRate.AUTO;
    private float level;
    private boolean invertOutput;
    private boolean swapChannels;

    /** For one command, with its wake and retries; default 10000. */
    public ReaderOptions timeoutMillis(long millis) {
        timeoutMillis = millis;
        return this;
    }

    /** Default: find it, and remember it. */
    public ReaderOptions bitRate(BitRate rate) {
        bitRate = rate;
        return this;
    }

    /** The output amplitude, up to 1; default 1. */
    public ReaderOptions level(float amplitude) {
        level = amplitude;
        return this;
    }

    /** For phones that turn their output upside down. */
    public ReaderOptions invertOutput(boolean invert) {
        invertOutput = invert;
        return this;
    }

    /** Sends data on the right and the wake tone on the left. */
    public ReaderOptions swapChannels(boolean swap) {
        swapChannels = swap;
        return this;
    }

    float getLevel() {
        return level;
    }

    int[] pack() throws AcrException {
        return new int[] {
            Numbers.millis(timeoutMillis), bitRate.getCode(), Numbers.flag(invertOutput), Numbers.flag(swapChannels),
        };
    }
}
