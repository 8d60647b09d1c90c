package com.acs.audiojack;

/** A way to ask the reader something. Tests put recorded conversations behind it. */
interface Link {
    /** Sends a message, which is a type and a payload, and returns the answer in the same form. */
    byte[] request(byte[] message) throws CommunicationTimeoutException;
}
