package com.acs.audiojack;

/**
 * The jack may hold earbuds, and apps call the reader again and again until it answers. So they get ten seconds of
 * sound in all. More comes only with a reason to think that a reader might answer now.
 */
final class SoundBudget {
    static final int MOST_MILLIS = 10_000;

    /** Less than this cannot hold the wake tone and an answer. */
    private static final int LEAST_USEFUL_MILLIS = 1500;

    private long leftMillis = MOST_MILLIS;
    private boolean readerHeard;
    private int volume;

    /** Something else may have been plugged in. */
    synchronized void renew() {
        leftMillis = MOST_MILLIS;
        readerHeard = false;
    }

    synchronized void noteReader() {
        readerHeard = true;
    }

    synchronized boolean isReaderHeard() {
        return readerHeard;
    }

    /** How long an attempt may last; 0 for none. A louder signal deserves a new try, and a quieter one does not. */
    synchronized long allow(long wantedMillis, int volumeNow) {
        if (volumeNow > volume) {
            leftMillis = MOST_MILLIS;
        }
        volume = volumeNow;
        if (readerHeard) {
            return wantedMillis;
        }
        return leftMillis < LEAST_USEFUL_MILLIS ? 0 : Math.min(wantedMillis, leftMillis);
    }

    synchronized void spend(long millis) {
        leftMillis -= millis;
    }
}
