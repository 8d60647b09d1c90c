package com.acs.audiojack;

/** Too many requests are waiting to be sent. */
public class RequestQueueFullException extends ReaderException {
    private static final long serialVersionUID = 1L;

    /** With no message. */
    public RequestQueueFullException() {
    }

    /** With a message. */
    public RequestQueueFullException(String message) {
        super(message);
    }

    /** With a cause. */
    public RequestQueueFullException(Throwable cause) {
        super(cause);
    }

    /** With a message and a cause. */
    public RequestQueueFullException(String message, Throwable cause) {
        super(message, cause);
    }
}
