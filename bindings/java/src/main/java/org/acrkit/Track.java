package org.acrkit;

import java.util.Arrays;
import java.util.Set;

/** One track of a swipe. Its text is untrusted: escape it before display. */
public final class Track {
    /** What became of the track. */
    public enum State {
        /** The card has no such track, or the reader is set not to send it encrypted. */
        ABSENT,
        /** The reader could not read it; see {@link Track#getErrors()}. */
        FAILED,
        /** It was read, and has not been decrypted. */
        ENCRYPTED,
        /** It has its text. */
        READ,
        /** It reads well, but fails its MAC. */
        BAD_MAC
    }

    /** Why a track could not be read. */
    public enum ReadError {
        START, END, LRC, PARITY
    }

    private final State state;
    private final Set<ReadError> errors;
    private final boolean jis2;
    private byte[] text;
    private byte[] maskedByReader;
    private TrackFields fields;

    Track(Native results) {
        state = State.values()[results.number()];
        errors = Numbers.set(ReadError.class, results.number());
        jis2 = results.flag();
        text = results.bytes();
        maskedByReader = results.bytes();
    }

    /** What became of it. */
    public State getState() {
        return state;
    }

    /** Empty unless the state is {@link State#FAILED}. */
    public Set<ReadError> getErrors() {
        return errors;
    }

    /** Whether it is a JIS II track, which comes in track 1's place. */
    public boolean isJis2() {
        return jis2;
    }

    /** Whether it has been decrypted, and not yet wiped. */
    public boolean hasText() {
        return text.length > 0;
    }

    /** The track with its sentinels, or empty. A string cannot be wiped; {@link #getBytes()} can. */
    public String getText() {
        return Native.string(text);
    }

    /** A copy of the text, in ASCII. */
    public byte[] getBytes() {
        return text.clone();
    }

    /**
     * The track, fit to show or log: with stars over all that is not known to be safe. Without a key it
     * comes from the reader's masked copy, which nothing vouches for; it is empty if there is none.
     */
    public String getMaskedText() {
        return Native.query(call -> call.trackMask(hasText() ? text : maskedByReader)).text();
    }

    /** The fields of the text, or without a key of the masked copy. {@link Status#NOT_BANK_CARD} if it has none. */
    public TrackFields getFields() throws AcrException {
        if (fields == null) {
            fields = TrackFields.parse(hasText() ? text : maskedByReader);
        }
        return fields;
    }

    @Override
    public String toString() {
        return errors.isEmpty() ? state.name() : state + " " + errors;
    }

    /** The text itself, so that there is no copy to wipe. */
    byte[] ownBytes() {
        return text;
    }

    void wipe() {
        Arrays.fill(text, (byte) 0);
        Arrays.fill(maskedByReader, (byte) 0);
        text = new byte[0];
        maskedByReader = text;
        if (fields != null) {
            fields.close();
        }
    }
}
