package org.acrkit.rig;

import android.app.PendingIntent;
import android.hardware.usb.UsbDevice;
import android.hardware.usb.UsbManager;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.shadows.ShadowUsbManager;

/** Hands requests for permission to the {@link UsbPort}. */
@Implements(UsbManager.class)
public class UsbManagerShadow extends ShadowUsbManager {
    @Implementation
    protected void requestPermission(UsbDevice device, PendingIntent answer) {
        UsbPort.current.requests.add(answer);
    }
}
