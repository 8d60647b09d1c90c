package com.acs.audiojack;

/** The card did not answer its reset. */
public class UnresponsiveCardException extends ReaderException {
    private static final long serialVersionUID = 1L;

    /** With no message. */
    public UnresponsiveCardException() {
    }

    /** With a message. */
    public UnresponsiveCardException(String message) {
        super(message);
    }

    /** With a cause. */
    public UnresponsiveCardException(Throwable cause) {
        super(cause);
    }

    /** With a message and a cause. */
    public UnresponsiveCardException(String message, Throwable cause) {
        super(message, cause);
    }
}
