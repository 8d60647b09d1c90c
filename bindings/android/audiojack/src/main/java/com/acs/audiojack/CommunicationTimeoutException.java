package com.acs.audiojack;

/** No answer came. If the request was an APDU, the card may still have carried it out. */
public class CommunicationTimeoutException extends ReaderException {
    private static final long serialVersionUID = 1L;

    /** With no message. */
    public CommunicationTimeoutException() {
    }

    /** With a message. */
    public CommunicationTimeoutException(String message) {
        super(message);
    }

    /** With a cause. */
    public CommunicationTimeoutException(Throwable cause) {
        super(cause);
    }

    /** With a message and a cause. */
    public CommunicationTimeoutException(String message, Throwable cause) {
        super(message, cause);
    }
}
