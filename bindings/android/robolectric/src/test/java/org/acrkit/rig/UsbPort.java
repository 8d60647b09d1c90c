package org.acrkit.rig;

import static org.robolectric.Shadows.shadowOf;

import android.app.PendingIntent;
import android.content.Intent;
import android.hardware.usb.UsbConstants;
import android.hardware.usb.UsbDevice;
import android.hardware.usb.UsbEndpoint;
import android.hardware.usb.UsbInterface;
import android.hardware.usb.UsbManager;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.acrkit.AcrException;
import org.acrkit.UsbDescription;
import org.acrkit.UsbTransport;
import org.acrkit.VirtualReader;
import org.robolectric.shadow.api.Shadow;
import org.robolectric.util.ReflectionHelpers;

/** The phone's USB socket, with a virtual reader for it. */
public final class UsbPort {
    static volatile UsbPort current;

    public final VirtualReader reader;
    public final UsbDevice device = Shadow.newInstanceOf(UsbDevice.class);
    /** What the app gave to each request for permission. */
    public final List<PendingIntent> requests = new CopyOnWriteArrayList<>();
    /** While this is set, the reader holds its answers back. */
    public volatile boolean mute;
    /** The reads that have found it mute. */
    public final AtomicInteger muteReads = new AtomicInteger();
    public volatile boolean connectionClosed;

    final UsbTransport endpoints;

    private final Phone phone;
    private final UsbManager manager;

    /** Makes a reader, such as "acr39,card=mcu-t1", that is not yet attached. */
    public UsbPort(Phone phone, String spec) throws AcrException {
        this.phone = phone;
        manager = phone.app.getSystemService(UsbManager.class);
        reader = phone.closeLater(VirtualReader.open(spec));
        endpoints = reader.openEndpoints();
        UsbDescription description = UsbDescription.parse(endpoints.getDescriptors());
        UsbInterface ccid = new UsbInterface(description.interfaceNumber, 0, null, UsbConstants.USB_CLASS_CSCID, 0, 0);
        ccid.setEndpoints(new UsbEndpoint[] {
            new UsbEndpoint(description.bulkOut, UsbConstants.USB_ENDPOINT_XFER_BULK, 64, 0),
            new UsbEndpoint(description.bulkIn, UsbConstants.USB_ENDPOINT_XFER_BULK, 64, 0),
            new UsbEndpoint(description.interruptIn, UsbConstants.USB_ENDPOINT_XFER_INT, 8, 16),
        });
        ReflectionHelpers.setField(device, "mName", "/dev/bus/usb/001/002");
        ReflectionHelpers.setField(device, "mVendorId", description.vendorId);
        ReflectionHelpers.setField(device, "mInterfaces", new UsbInterface[] {ccid});
        current = this;
    }

    /** Plugs it in. */
    public void attach(boolean permitted) {
        shadowOf(manager).addOrUpdateUsbDevice(device, permitted);
        phone.app.sendBroadcast(new Intent(UsbManager.ACTION_USB_DEVICE_ATTACHED));
    }

    /** Pulls it out. */
    public void detach() {
        shadowOf(manager).removeUsbDevice(device);
        phone.app.sendBroadcast(new Intent(UsbManager.ACTION_USB_DEVICE_DETACHED));
    }

    /** Answers the last request for permission, as the user would. */
    public void answer(boolean allow) throws PendingIntent.CanceledException {
        shadowOf(manager).addOrUpdateUsbDevice(device, allow);
        requests.get(requests.size() - 1).send();
    }
}
