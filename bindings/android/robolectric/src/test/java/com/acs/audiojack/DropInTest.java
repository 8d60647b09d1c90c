package com.acs.audiojack;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;
import static org.robolectric.Shadows.shadowOf;

import android.Manifest;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.acrkit.VirtualReader;
import org.acrkit.audiojack.ContextProvider;
import org.acrkit.rig.Phone;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.robolectric.Robolectric;
import org.robolectric.RobolectricTestRunner;
import org.robolectric.util.ReflectionHelpers;

/** The drop-in for ACS's library through its real constructor, on Android's own audio classes. */
@RunWith(RobolectricTestRunner.class)
public class DropInTest {
    private static final byte[] GET_UID = {(byte) 0xFF, (byte) 0xCA, 0x00, 0x00, 0x00};
    private static final byte[] UID_RESPONSE = {(byte) 0xDE, (byte) 0xAD, (byte) 0xBE, (byte) 0xEF, (byte) 0x90, 0x00};

    @Rule
    public final Phone phone = new Phone();

    private AudioJackReader reader;

    @Before
    public void startTheApp() {
        Robolectric.setupContentProvider(ContextProvider.class);
        reader = new AudioJackReader(phone.audio);
        phone.closeLater(reader::stop);
    }

    @Test
    public void readsAUidAndAfterARestartASwipe() throws Exception {
        Queue<byte[]> responses = new ConcurrentLinkedQueue<>();
        Queue<TrackData> swipes = new ConcurrentLinkedQueue<>();
        reader.setOnPiccResponseApduAvailableListener((from, response) -> responses.add(response));
        reader.setOnTrackDataAvailableListener((from, swipe) -> swipes.add(swipe));
        VirtualReader plugged = phone.plugIn("acr35,card=classic1k");
        reader.start();
        reader.reset(from -> {
            from.piccPowerOn(1, 0x8F);
            from.piccTransmit(1, GET_UID);
        });
        phone.await("the UID", () -> !responses.isEmpty());
        assertArrayEquals(UID_RESPONSE, responses.remove());

        reader.stop();
        phone.await("the streams to be released", () -> phone.jack.openStreams.get() == 0);
        reader.start();
        reader.setOnStatusAvailableListener((from, status) -> responses.add(new byte[0]));
        reader.getStatus();
        phone.await("the status", () -> !responses.isEmpty());
        plugged.swipe();
        phone.await("the swipe", () -> !swipes.isEmpty());
        assertEquals(128, ((AesTrackData) swipes.remove()).getTrackData().length);
    }

    @Test
    public void playsNothingOffTheHeadsetAndLittleInEarbuds() {
        reader.start();
        insist(2);
        assertEquals(0, phone.jack.loudBlocks.get());
        phone.setVolume(0.5);
        phone.plugInEarbuds();
        insist(18);
        int loud = phone.jack.loudBlocks.get();
        assertTrue(loud + " blocks of 10 ms", loud > 100 && loud <= 1150);
    }

    @Test
    public void startThrowsWithoutThePermission() {
        shadowOf(phone.app).denyPermissions(Manifest.permission.RECORD_AUDIO);
        assertThrows(IllegalStateException.class, reader::start);
        assertFalse(reader.getStatus());
    }

    @Test
    public void findsTheAppInAProcessWithNoProvider() {
        ReflectionHelpers.setStaticField(ContextProvider.class, "application", null);
        assertSame(phone.app, ContextProvider.findApplication());
    }

    private void insist(int seconds) {
        for (int i = 0; i < seconds; i++) {
            assertTrue(reader.piccPowerOn(1, 0x8F));
            phone.pass(1000);
        }
    }
}
