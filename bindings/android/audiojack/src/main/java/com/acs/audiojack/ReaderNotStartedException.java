package com.acs.audiojack;

/** The call needs {@link AudioJackReader#start()} first. */
public class ReaderNotStartedException extends ReaderException {
    private static final long serialVersionUID = 1L;

    /** With no message. */
    public ReaderNotStartedException() {
    }

    /** With a message. */
    public ReaderNotStartedException(String message) {
        super(message);
    }

    /** With a cause. */
    public ReaderNotStartedException(Throwable cause) {
        super(cause);
    }

    /** With a message and a cause. */
    public ReaderNotStartedException(String message, Throwable cause) {
        super(message, cause);
    }
}
