package org.acrkit;

/** The way to a USB reader's endpoints, for {@link ContactCard#openUsb}. On Android, {@code UsbReaders} has one. */
public interface UsbTransport {
    /** The device descriptor, followed by the whole configuration descriptor. */
    byte[] getDescriptors();

    /**
     * Sends the whole buffer to an OUT endpoint, or makes one transfer into it from an IN endpoint, whose address has
     * bit 7 set. It runs on the thread of the card call. The timeout is never 0.
     *
     * @return the bytes moved
     * @throws AcrException with {@link Status#TIMEOUT}, {@link Status#NO_DEVICE} once unplugged, or {@link Status#IO};
     *     from a read whose thread is interrupted, with {@link Status#CANCELLED}
     */
    int transfer(int endpoint, byte[] buffer, int timeoutMillis) throws AcrException;

    /** Called once, when the card is closed or could not be opened. */
    void close();
}
