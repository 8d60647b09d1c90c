package org.acrkit;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** What jni/usb.c calls in place of the app's transport. It lets no exception, and no wrong count, reach C. */
final class UsbBridge {
    private static final int DIRECTION_IN = 0x80;

    private final UsbTransport transport;

    UsbBridge(UsbTransport transport) {
        this.transport = transport;
    }

    /** Returns the bytes moved, or a status's code, negated. */
    int transfer(int endpoint, ByteBuffer memory, int timeoutMillis) {
        boolean reading = (endpoint & DIRECTION_IN) != 0;
        byte[] buffer = new byte[memory.capacity()];
        Status failure = Status.IO;
        try {
            if (!reading) {
                memory.get(buffer);
            }
            int count = transport.transfer(endpoint, buffer, timeoutMillis);
            if (count >= 0 && count <= buffer.length) {
                memory.put(buffer, 0, reading ? count : 0);
                return count;
            }
        } catch (AcrException refused) {
            failure = statusForC(refused.getStatus(), reading);
        } catch (Throwable thrown) {
            Callbacks.report(thrown);
        } finally {
            Arrays.fill(buffer, (byte) 0);
            Handle.cancelIfInterrupted();
        }
        return -failure.getCode();
    }

    /** The failures that the core tells apart. Any other is an I/O error. */
    private static Status statusForC(Status status, boolean reading) {
        boolean known = status == Status.TIMEOUT || status == Status.NO_DEVICE;
        return known || (reading && status == Status.CANCELLED) ? status : Status.IO;
    }
}
