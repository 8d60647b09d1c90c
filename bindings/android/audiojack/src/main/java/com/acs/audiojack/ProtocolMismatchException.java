package com.acs.audiojack;

/** The card cannot use any of the protocols that were asked for. */
public class ProtocolMismatchException extends ReaderException {
    private static final long serialVersionUID = 1L;

    /** With no message. */
    public ProtocolMismatchException() {
    }

    /** With a message. */
    public ProtocolMismatchException(String message) {
        super(message);
    }

    /** With a cause. */
    public ProtocolMismatchException(Throwable cause) {
        super(cause);
    }

    /** With a message and a cause. */
    public ProtocolMismatchException(String message, Throwable cause) {
        super(message, cause);
    }
}
