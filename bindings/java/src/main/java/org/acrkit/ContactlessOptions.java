package org.acrkit;

/** How the contactless slot polls and waits. */
public final class ContactlessOptions {
    private int kinds;
    private int pollTimeoutSeconds;
    private int cardTimeoutSeconds;

    /** Default: all. */
    public ContactlessOptions kinds(Poll... wanted) {
        kinds = Poll.mask(wanted);
        return this;
    }

    /** How long the reader looks for a card in one poll, up to 255; default 1. */
    public ContactlessOptions pollTimeoutSeconds(int seconds) {
        pollTimeoutSeconds = seconds;
        return this;
    }

    /** How long the reader waits for a card's answer, up to 255; default 1. */
    public ContactlessOptions cardTimeoutSeconds(int seconds) {
        cardTimeoutSeconds = seconds;
        return this;
    }

    int open(Native call) {
        return call.contactlessOpen(kinds, pollTimeoutSeconds, cardTimeoutSeconds);
    }
}
