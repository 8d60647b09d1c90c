package com.acs.audiojack;

/** A blocking call failed. Each subclass names a cause. */
public class ReaderException extends Exception {
    private static final long serialVersionUID = 1L;

    /** With no message. */
    public ReaderException() {
    }

    /** With a message. */
    public ReaderException(String message) {
        super(message);
    }

    /** With a cause. */
    public ReaderException(Throwable cause) {
        super(cause);
    }

    /** With a message and a cause. */
    public ReaderException(String message, Throwable cause) {
        super(message, cause);
    }
}
