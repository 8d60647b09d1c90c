package org.acrkit.android;

import android.content.Context;
import android.hardware.usb.UsbConstants;
import android.hardware.usb.UsbDevice;
import android.hardware.usb.UsbDeviceConnection;
import android.hardware.usb.UsbEndpoint;
import android.hardware.usb.UsbInterface;
import android.hardware.usb.UsbManager;
import androidx.annotation.WorkerThread;
import java.util.ArrayList;
import java.util.List;
import org.acrkit.AcrException;
import org.acrkit.ContactCard;
import org.acrkit.ContactOptions;
import org.acrkit.Status;
import org.acrkit.UsbDescription;

/** Finds and opens USB readers: the ACR38, ACR39, ACR40, the ACR32 on its cable, and other CCID readers. */
public final class UsbReaders {
    private static final int ACS_VENDOR_ID = 0x072F;

    private UsbReaders() {
    }

    /** The attached devices that have a CCID interface or are made by ACS. It needs no permission. */
    public static List<UsbDevice> list(Context context) {
        List<UsbDevice> readers = new ArrayList<>();
        UsbManager manager = context.getSystemService(UsbManager.class);
        if (manager != null) {
            for (UsbDevice device : manager.getDeviceList().values()) {
                if (isReader(device)) {
                    readers.add(device);
                }
            }
        }
        return readers;
    }

    /** Opens a reader's slot, once the user has allowed the app to use the device. It blocks. */
    @WorkerThread
    public static ContactCard open(Context context, UsbDevice device) throws AcrException {
        return open(context, device, new ContactOptions());
    }

    /** As {@link #open(Context, UsbDevice)}, with options. */
    @WorkerThread
    public static ContactCard open(Context context, UsbDevice device, ContactOptions options) throws AcrException {
        UsbManager manager = context.getSystemService(UsbManager.class);
        if (manager == null || !manager.getDeviceList().containsKey(device.getDeviceName())) {
            throw AcrException.of(Status.NO_DEVICE, null);
        }
        if (!manager.hasPermission(device)) {
            throw AcrException.of(Status.PERMISSION,
                    "The app may not use this USB device; UsbWatcher asks the user");
        }
        UsbDeviceConnection connection = manager.openDevice(device);
        if (connection == null) {
            throw AcrException.of(Status.IO, "Android could not open the USB device; plug it in again");
        }
        byte[] descriptors = connection.getRawDescriptors();
        UsbInterface claimed = null;
        try {
            claimed = claim(device, connection, descriptors);
        } finally {
            if (claimed == null) {
                connection.close();
            }
        }
        Transport transport = new Transport(manager, device.getDeviceName(), connection, claimed, descriptors);
        return ContactCard.openUsb(new InterruptibleTransport(transport), options);
    }

    private static boolean isReader(UsbDevice device) {
        boolean found = device.getVendorId() == ACS_VENDOR_ID;
        for (int i = 0; i < device.getInterfaceCount(); i++) {
            found |= device.getInterface(i).getInterfaceClass() == UsbConstants.USB_CLASS_CSCID;
        }
        return found;
    }

    private static UsbInterface claim(UsbDevice device, UsbDeviceConnection connection, byte[] descriptors)
            throws AcrException {
        if (descriptors == null) {
            throw AcrException.of(Status.IO, "Android could not read the USB device's descriptors; plug it in again");
        }
        int number = UsbDescription.parse(descriptors).interfaceNumber;
        for (int i = 0; i < device.getInterfaceCount(); i++) {
            UsbInterface candidate = device.getInterface(i);
            if (candidate.getId() == number && connection.claimInterface(candidate, true)) {
                return candidate;
            }
        }
        throw AcrException.of(Status.BUSY, "Another app holds the USB reader; close that app, or plug it in again");
    }

    private static final class Transport extends BulkTransport {
        private final UsbManager manager;
        private final String name;
        private final UsbDeviceConnection connection;
        private final UsbInterface claimed;
        private final byte[] descriptors;

        Transport(UsbManager manager, String name, UsbDeviceConnection connection, UsbInterface claimed,
                byte[] descriptors) {
            this.manager = manager;
            this.name = name;
            this.connection = connection;
            this.claimed = claimed;
            this.descriptors = descriptors;
        }

        @Override
        public byte[] getDescriptors() {
            return descriptors;
        }

        /** Linux serves an interrupt endpoint through the same call. */
        @Override
        int bulkTransfer(int address, byte[] buffer, int offset, int length, int timeoutMillis) {
            for (int i = 0; i < claimed.getEndpointCount(); i++) {
                UsbEndpoint endpoint = claimed.getEndpoint(i);
                if (endpoint.getAddress() == address) {
                    return connection.bulkTransfer(endpoint, buffer, offset, length, timeoutMillis);
                }
            }
            return -1;
        }

        @Override
        boolean isAttached() {
            return manager.getDeviceList().containsKey(name);
        }

        @Override
        public void close() {
            connection.releaseInterface(claimed);
            connection.close();
        }
    }
}
