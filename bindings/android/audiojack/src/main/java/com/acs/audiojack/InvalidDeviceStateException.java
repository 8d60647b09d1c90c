package com.acs.audiojack;

/** The card is not powered, or its protocol has not been set. */
public class InvalidDeviceStateException extends ReaderException {
    private static final long serialVersionUID = 1L;

    /** With no message. */
    public InvalidDeviceStateException() {
    }

    /** With a message. */
    public InvalidDeviceStateException(String message) {
        super(message);
    }

    /** With a cause. */
    public InvalidDeviceStateException(Throwable cause) {
        super(cause);
    }

    /** With a message and a cause. */
    public InvalidDeviceStateException(String message, Throwable cause) {
        super(message, cause);
    }
}
