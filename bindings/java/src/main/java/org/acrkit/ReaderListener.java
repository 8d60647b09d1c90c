package org.acrkit;

/** Hears from a reader; see {@link AudioReader#setListener}. A lambda is enough for swipes alone. */
public interface ReaderListener {
    /** A card was swiped. The swipe is still encrypted. */
    void onSwipe(Swipe swipe);

    /** The reader is awake and waiting for a swipe: at first, and again after trouble with the audio or the link. */
    default void onReady() {
    }

    /**
     * Something that the user should know. Lasting trouble, such as no headset, is reported once, and
     * {@link #onReady()} follows when it ends. A damaged swipe or an error of the reader is reported each time.
     */
    default void onProblem(AcrException problem) {
    }

    /** Every event as it is, before the methods above hear of it. */
    default void onEvent(ReaderEvent event) {
    }
}
