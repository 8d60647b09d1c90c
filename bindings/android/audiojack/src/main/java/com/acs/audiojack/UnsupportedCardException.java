package com.acs.audiojack;

/** The card's answer to reset is malformed. */
public class UnsupportedCardException extends ReaderException {
    private static final long serialVersionUID = 1L;

    /** With no message. */
    public UnsupportedCardException() {
    }

    /** With a message. */
    public UnsupportedCardException(String message) {
        super(message);
    }

    /** With a cause. */
    public UnsupportedCardException(Throwable cause) {
        super(cause);
    }

    /** With a message and a cause. */
    public UnsupportedCardException(String message, Throwable cause) {
        super(message, cause);
    }
}
