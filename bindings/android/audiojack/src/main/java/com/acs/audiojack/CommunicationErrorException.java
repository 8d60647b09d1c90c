package com.acs.audiojack;

/** The reader reported an error of its slot, or gave an answer of the wrong kind. */
public class CommunicationErrorException extends ReaderException {
    private static final long serialVersionUID = 1L;

    /** With no message. */
    public CommunicationErrorException() {
    }

    /** With a message. */
    public CommunicationErrorException(String message) {
        super(message);
    }

    /** With a cause. */
    public CommunicationErrorException(Throwable cause) {
        super(cause);
    }

    /** With a message and a cause. */
    public CommunicationErrorException(String message, Throwable cause) {
        super(message, cause);
    }
}
