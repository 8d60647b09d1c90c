package org.acrkit;

/** Something that happened unasked. */
public final class ReaderEvent {
    /** What happened. Later releases may add kinds. */
    public enum Kind {
        /** A card was swiped. */
        SWIPE,
        /** The reader announced a swipe. It may not. */
        SWIPE_STARTED,
        /** Swipes arrived damaged: ask for another. */
        SWIPE_DAMAGED,
        /** The reader has begun to answer. */
        AWAKE,
        /** It was put to sleep, or has stopped answering. */
        ASLEEP,
        /** The audio driver reported a status. */
        AUDIO,
        /** The reader reported an error. */
        READER_ERROR,
        /** Swipes were dropped because 32 were waiting. */
        OVERFLOW
    }

    public final Kind kind;
    public final Status status;
    /** How many swipes were damaged or dropped. */
    public final int lost;
    /** On the clock of {@link AudioReader#getTimeMillis()}. */
    public final long timeMillis;
    /** Null unless the kind is {@link Kind#SWIPE}. */
    public final Swipe swipe;

    ReaderEvent(Native results) throws AcrException {
        kind = Kind.values()[results.number() - 1];
        status = Status.of(results.number());
        lost = results.number();
        timeMillis = results.longNumber();
        swipe = kind == Kind.SWIPE ? Swipe.parse(results.bytes()) : null;
    }

    @Override
    public String toString() {
        return status == Status.OK ? kind.name() : kind + " " + status;
    }
}
