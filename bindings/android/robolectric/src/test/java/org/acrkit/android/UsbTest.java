package org.acrkit.android;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;
import static org.robolectric.Shadows.shadowOf;

import android.app.PendingIntent;
import android.content.Context;
import android.hardware.usb.UsbDevice;
import android.hardware.usb.UsbManager;
import android.os.Build;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.acrkit.AcrException;
import org.acrkit.ContactCard;
import org.acrkit.ContactOptions;
import org.acrkit.rig.Phone;
import org.acrkit.rig.UsbPort;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.robolectric.RobolectricTestRunner;
import org.robolectric.shadows.ShadowPendingIntent;

/** UsbReaders and UsbWatcher on Android's own UsbManager. */
@RunWith(RobolectricTestRunner.class)
public class UsbTest implements UsbWatcher.Listener {
    private static final long AN_HOUR = 3_600_000;

    @Rule
    public final Phone phone = new Phone();

    private final List<String> heard = new ArrayList<>();
    private UsbPort port;

    @Before
    public void makeAReader() throws AcrException {
        port = new UsbPort(phone, "acr39,card=mcu-t1");
    }

    @Test
    public void carriesAnApduOnceItIsPermitted() throws Exception {
        port.attach(false);
        assertEquals(Arrays.asList(port.device), UsbReaders.list(phone.app));
        assertThrows(AcrException.Permission.class, () -> UsbReaders.open(phone.app, port.device));
        port.attach(true);
        try (ContactCard card = UsbReaders.open(phone.app, port.device)) {
            card.powerOn();
            byte[] echo = {(byte) 0x80, (byte) 0xEC, 0, 0, 2, 0x12, 0x34, 0};
            assertArrayEquals(new byte[] {0x12, 0x34}, card.transmit(echo).getData());
        }
        phone.await("the connection to close", () -> port.connectionClosed);
    }

    @Test
    public void closingDoesNotWaitForAReaderThatHasGoneQuiet() throws Exception {
        port.attach(true);
        ContactCard card = UsbReaders.open(phone.app, port.device, new ContactOptions().timeoutMillis(AN_HOUR));
        port.mute = true;
        FutureTask<byte[]> stuck = new FutureTask<>(card::powerOn);
        new Thread(stuck).start();
        phone.await("the call to wait", () -> port.muteReads.get() > 0);
        phone.call(() -> {
            card.close();
            return null;
        });
        assertFalse("the transfer still uses the connection", port.connectionClosed);
        port.mute = false;
        phone.await("the connection to close", () -> port.connectionClosed);
    }

    @Test
    public void anInterruptEndsTheWaitForAReaderThatHasGoneQuiet() throws Exception {
        port.attach(true);
        ContactOptions patient = new ContactOptions().timeoutMillis(AN_HOUR);
        ContactCard card = phone.closeLater(UsbReaders.open(phone.app, port.device, patient));
        port.mute = true;
        FutureTask<Object> stuck = new FutureTask<>(card::readPresence);
        Thread waiter = new Thread(stuck);
        waiter.start();
        phone.await("the call to wait", () -> port.muteReads.get() > 0);
        waiter.interrupt();
        phone.await("the call to end", stuck::isDone);
        Throwable failure = assertThrows(ExecutionException.class, stuck::get).getCause();
        assertTrue(failure.toString(), failure instanceof AcrException.Cancelled);
        port.mute = false;
        assertEquals("the late answer is not taken for the next", 0x3B, phone.call(card::powerOn)[0]);
    }

    @Test
    public void theWatcherAsksOnceAndFollowsThePlug() throws Exception {
        UsbWatcher watcher = phone.closeLater(UsbWatcher.start(phone.app, this));
        port.attach(false);
        port.attach(false);
        assertHeard();
        assertEquals(1, port.requests.size());
        port.answer(false);
        assertHeard("denied");
        watcher.requestPermission(port.device);
        port.answer(true);
        assertHeard("available");
        port.answer(true);
        assertHeard();
        port.detach();
        assertHeard("detached");
        port.attach(true);
        assertHeard("available");
        watcher.close();
        port.detach();
        assertHeard();
    }

    /** Android's own checks of these rules are in its system server, which Robolectric lacks. */
    @Test
    public void theWatcherKeepsTheRulesOfApi31And34() {
        port.attach(false);
        phone.closeLater(UsbWatcher.start(phone.app, this));
        phone.await("the request", () -> !port.requests.isEmpty());
        ShadowPendingIntent request = shadowOf(port.requests.get(0));
        assertEquals(PendingIntent.FLAG_IMMUTABLE, request.getFlags() & PendingIntent.FLAG_IMMUTABLE);
        assertEquals(phone.app.getPackageName(), request.getSavedIntent().getPackage());
        int flags = shadowOf(phone.app).getRegisteredReceivers().stream()
                .filter(each -> each.intentFilter.hasAction(UsbManager.ACTION_USB_DEVICE_ATTACHED))
                .findFirst().get().flags;
        assertEquals(Build.VERSION.SDK_INT >= 33 ? Context.RECEIVER_NOT_EXPORTED : 0, flags);
    }

    @Override
    public void onAvailable(UsbDevice device) {
        heard.add("available");
    }

    @Override
    public void onDenied(UsbDevice device) {
        heard.add("denied");
    }

    @Override
    public void onDetached(UsbDevice device) {
        heard.add("detached");
    }

    private void assertHeard(String... expected) {
        phone.pass(10);
        assertEquals(Arrays.asList(expected), heard);
        heard.clear();
    }
}
