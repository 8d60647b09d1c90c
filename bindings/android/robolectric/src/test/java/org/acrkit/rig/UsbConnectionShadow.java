package org.acrkit.rig;

import android.hardware.usb.UsbConstants;
import android.hardware.usb.UsbDeviceConnection;
import android.hardware.usb.UsbEndpoint;
import android.hardware.usb.UsbInterface;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.acrkit.AcrException;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;

/** Carries transfers to the reader in the {@link UsbPort}. As on a phone, nothing can end a transfer early. */
@Implements(UsbDeviceConnection.class)
public class UsbConnectionShadow {
    private final UsbPort port = UsbPort.current;

    @Implementation
    protected byte[] getRawDescriptors() {
        return port.endpoints.getDescriptors();
    }

    @Implementation
    protected boolean claimInterface(UsbInterface wanted, boolean force) {
        return true;
    }

    @Implementation
    protected boolean releaseInterface(UsbInterface claimed) {
        return true;
    }

    @Implementation
    protected void close() {
        port.connectionClosed = true;
    }

    @Implementation
    protected int bulkTransfer(UsbEndpoint endpoint, byte[] buffer, int offset, int length, int timeoutMillis) {
        if (port.mute && endpoint.getDirection() == UsbConstants.USB_DIR_IN) {
            port.muteReads.incrementAndGet();
            long until = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(timeoutMillis);
            while (port.mute) {
                if (System.nanoTime() > until) {
                    return -1;
                }
                timeOut(1);
            }
        }
        byte[] part = Arrays.copyOfRange(buffer, offset, offset + length);
        try {
            int count = port.endpoints.transfer(endpoint.getAddress(), part, timeoutMillis);
            System.arraycopy(part, 0, buffer, offset, count);
            return count;
        } catch (AcrException nothingToRead) {
            return timeOut(timeoutMillis);
        }
    }

    private static int timeOut(int millis) {
        long until = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
        while (System.nanoTime() < until) {
            LockSupport.parkNanos(until - System.nanoTime());
        }
        return -1;
    }
}
