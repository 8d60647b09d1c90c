package com.acs.audiojack;

/** There is no card in the slot. */
public class RemovedCardException extends ReaderException {
    private static final long serialVersionUID = 1L;

    /** With no message. */
    public RemovedCardException() {
    }

    /** With a message. */
    public RemovedCardException(String message) {
        super(message);
    }

    /** With a cause. */
    public RemovedCardException(Throwable cause) {
        super(cause);
    }

    /** With a message and a cause. */
    public RemovedCardException(String message, Throwable cause) {
        super(message, cause);
    }
}
