package org.acrkit;

import java.util.Locale;

/** Counts since a reader was opened, and the latest measurements. {@link #toString()} is fit for a log. */
public final class ReaderCounters {
    /** Wake tones played. */
    public final long wakes;
    /** Requests sent, with retries and without probes. */
    public final long requests;
    /** Those of them that had been sent before. */
    public final long retries;
    /** Queries that the link sent of its own accord. */
    public final long probes;
    /** Requests that ended in {@link Status#OUTCOME_UNKNOWN}. */
    public final long unknownOutcomes;
    /** Good frames from the reader. */
    public final long frames;
    public final long damagedFrames;
    /** Swipes that arrived intact. */
    public final long swipes;
    /** Those of them that were discarded, grew too old, or overflowed the queue. */
    public final long droppedSwipes;
    /** From the end of a query to the start of its answer; 0 until measured. */
    public final int latencyMillis;
    /** Of the last good frame; see {@link Signal}. */
    public final float ebn0Db;
    /** Of the same. */
    public final float clockError;

    ReaderCounters(Native results) {
        wakes = results.longNumber();
        requests = results.longNumber();
        retries = results.longNumber();
        probes = results.longNumber();
        unknownOutcomes = results.longNumber();
        frames = results.longNumber();
        damagedFrames = results.longNumber();
        swipes = results.longNumber();
        droppedSwipes = results.longNumber();
        latencyMillis = results.number();
        ebn0Db = results.real();
        clockError = results.real();
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "%d wakes, %d requests, %d retries, %d probes, %d unknown outcomes, "
                + "%d frames, %d damaged, %d swipes, %d dropped, latency %d ms, Eb/N0 %.1f dB, clock %+.1f%%",
                wakes, requests, retries, probes, unknownOutcomes, frames, damagedFrames, swipes, droppedSwipes,
                latencyMillis, ebn0Db, 100 * clockError);
    }
}
