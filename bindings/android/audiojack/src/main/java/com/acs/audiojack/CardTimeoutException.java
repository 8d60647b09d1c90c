package com.acs.audiojack;

/** The card did not answer a command in time. */
public class CardTimeoutException extends ReaderException {
    private static final long serialVersionUID = 1L;

    /** With no message. */
    public CardTimeoutException() {
    }

    /** With a message. */
    public CardTimeoutException(String message) {
        super(message);
    }

    /** With a cause. */
    public CardTimeoutException(Throwable cause) {
        super(cause);
    }

    /** With a message and a cause. */
    public CardTimeoutException(String message, Throwable cause) {
        super(message, cause);
    }
}
