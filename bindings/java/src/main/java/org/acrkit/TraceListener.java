package org.acrkit;

/** Follows what goes on in the link; see {@link AudioReader#setTrace}. */
public interface TraceListener {
    /**
     * One line for people, whose wording may change. It holds no card data and no key. This runs within the library,
     * on the thread of a command or of the listener: it should be quick, and must not use the reader or its cards.
     */
    void onTrace(long timeMillis, String line);
}
