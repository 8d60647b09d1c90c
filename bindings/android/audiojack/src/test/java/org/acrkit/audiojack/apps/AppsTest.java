package org.acrkit.audiojack.apps;

import static com.acs.audiojack.Vectors.bytes;
import static com.acs.audiojack.Vectors.hex;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.acs.audiojack.AudioJackReader;
import com.acs.audiojack.Bench;
import com.acs.audiojack.CardTimeoutException;
import com.acs.audiojack.CommunicationErrorException;
import com.acs.audiojack.CommunicationTimeoutException;
import com.acs.audiojack.InvalidDeviceStateException;
import com.acs.audiojack.ReaderNotStartedException;
import com.acs.audiojack.RemovedCardException;
import com.acs.audiojack.RequestQueueFullException;
import com.acs.audiojack.UnresponsiveCardException;
import com.acs.audiojack.UnsupportedCardException;
import org.acrkit.VirtualReader;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

/** Apps of the shapes that were published for ACS's library. They are outside its package, and see only its API. */
@RunWith(Parameterized.class)
public class AppsTest {
    private static final String CARD_HOLDER = "DOE/JANE 4111111111111111 2912";
    private static final int TIMEOUT = 10_000;

    @Parameterized.Parameter
    public String options;

    /** A prompt reader, and one that is slow, late and loosely timed. */
    @Parameterized.Parameters(name = "{0}")
    public static Object[] readers() {
        return new Object[] {"no-card=6300", "field,no-card=9000"};
    }

    @Test
    public void aUidPoller() throws Exception {
        try (Bench bench = new Bench("acr35," + options)) {
            UidPoller app = new UidPoller(bench.reader, bench::note, () -> bench.pass(1000));
            app.start();
            for (int i = 0; i < 12; i++) {
                bench.expect("no card");
            }
            int behind = app.polls.get() - app.responses.get();
            assertTrue("The app is " + behind + " polls behind", behind <= 5);
            bench.virtual.insert("classic1k");
            String shown = bench.next();
            for (int i = 0; i < 5 && shown.equals("no card"); i++) {
                shown = bench.next();
            }
            assertEquals("uid DEADBEEF9000", shown);
            app.stop();
        }
    }

    @Test
    public void aQueueOf14Requests() throws Exception {
        try (Bench bench = new Bench("acr35,card=classic1k," + options)) {
            AudioJackReader reader = bench.reader;
            reader.start();
            reader.reset();
            reader.setSleepTimeout(30);
            reader.getFirmwareVersion();
            reader.piccPowerOn(5, 0x8F);
            reader.piccTransmit(5, bytes("FF82000006 FFFFFFFFFFFF"));
            reader.piccTransmit(5, bytes("FF86000005 0100046000"));
            byte[] write = bytes("FFD6000410 00000000000000000000000000000000");
            for (byte block = 4; block <= 6; block++) {
                write[3] = block; // the app uses its buffer again at once
                write[5] = block;
                reader.piccTransmit(5, write);
            }
            for (int block = 4; block <= 6; block++) {
                reader.piccTransmit(5, bytes("FFB0000" + block + "10"));
            }
            reader.piccTransmit(5, bytes("FFB0000810"));
            reader.piccPowerOff();
            reader.sleep();
            bench.expect("reset", "result 254", "firmware ACR35.*\\S", "atr 3B8F8001804F0CA000000306030001000000006A",
                    "apdu 9000", "apdu 9000", "apdu 9000", "apdu 9000", "apdu 9000", "apdu 040{30}9000",
                    "apdu 050{30}9000", "apdu 060{30}9000", "apdu 6300", "result 0", "result 0");
            bench.expectNothingFor(1000);
        }
    }

    @Test
    public void aContactSessionInsideAListener() throws Exception {
        try (Bench bench = new Bench("acr32,card=mcu-t0,more-time=1," + options)) {
            bench.reader.start();
            bench.reader.reset(reader -> readCard(reader, bench));
            bench.expect("atr 3B021450", "6108", "6C08", "[0-9A-F]{16}9000", "battery 1", "off");
            assertEquals(AudioJackReader.CARD_PRESENT, bench.reader.getCardState(0));
        }
    }

    @Test
    public void powerStraightAfterReset() throws Exception {
        try (Bench bench = new Bench("acr32,card=mcu-dual," + options)) {
            AudioJackReader reader = bench.reader;
            reader.start();
            reader.reset();
            assertEquals("3B90188011FEE7", hex(reader.power(0, AudioJackReader.CARD_COLD_RESET, 1000)));
            assertEquals(AudioJackReader.PROTOCOL_T1, reader.setProtocol(0, AudioJackReader.PROTOCOL_TX, TIMEOUT));
            assertEquals(16, reader.control(0, AudioJackReader.IOCTL_CCID_XFR_BLOCK, bytes("FF09000010"), 1000).length);
            bench.virtual.remove();
            assertThrows(RemovedCardException.class, () -> reader.transmit(0, bytes("0084000008"), TIMEOUT));
            reader.updateCardState(0, TIMEOUT);
            assertEquals(AudioJackReader.CARD_ABSENT, reader.getCardState(0));
        }
    }

    @Test
    public void anAesSwipe() throws Exception {
        try (Bench bench = new Bench("acr31," + options)) {
            AudioJackReader reader = bench.reader;
            reader.setOnTrackDataNotificationListener(from -> bench.note("swiping"));
            reader.setOnTrackDataAvailableListener(
                    new SwipeApp(bytes("4E617468616E2E4C6920546564647920"), bench::note));
            reader.start();
            reader.reset();
            bench.expect("reset");
            bench.virtual.swipe();
            bench.expect("swiping", CARD_HOLDER);
            bench.virtual.swipe(null, VirtualReader.TRACK2);
            bench.expect("swiping", "error 129");
        }
    }

    @Test
    public void aDukptSwipeAfterInjection() throws Exception {
        byte[] ipek = bytes("6AC292FAA1315B4D858AB3A3D7D5933A");
        try (Bench bench = new Bench("acr31," + options)) {
            bench.reader.setOnTrackDataAvailableListener(new SwipeApp(ipek, bench::note));
            bench.reader.start();
            bench.reader.reset(awake -> awake.authenticate(new byte[16], (reader, code) -> {
                bench.note("auth " + code);
                reader.initializeDukpt(bytes("FFFF9876543210E00000"), ipek);
                reader.setTrackDataOption(AudioJackReader.TRACK_DATA_OPTION_ENCRYPTED_TRACK1
                        | AudioJackReader.TRACK_DATA_OPTION_ENCRYPTED_TRACK2);
                reader.setDukptOption(true);
                reader.getTrackDataOption();
                reader.getDukptOption();
            }));
            bench.expect("auth 0", "result 0", "result 0", "result 0", "tracks 3", "dukpt true");
            for (int swipe = 0; swipe < 2; swipe++) {
                bench.virtual.swipe();
                bench.expect(CARD_HOLDER);
            }
        }
    }

    /** It does not compile if a call declares an exception more, or if none declares one of these. */
    private static void readCard(AudioJackReader reader, Bench screen) {
        try {
            screen.note("atr " + hex(reader.power(0, AudioJackReader.CARD_WARM_RESET, TIMEOUT)));
            screen.note(hex(reader.transmit(0, bytes("80EC000008 0102030405060708"), TIMEOUT)));
            screen.note(hex(reader.transmit(0, bytes("805C000000"), TIMEOUT)));
            screen.note(hex(reader.transmit(0, bytes("805C000008"), TIMEOUT)));
            reader.getStatus();
            Thread.sleep(2000);
            reader.power(0, AudioJackReader.CARD_POWER_DOWN, TIMEOUT);
            screen.note("off");
        } catch (ReaderNotStartedException | RequestQueueFullException | CommunicationTimeoutException
                | CommunicationErrorException | RemovedCardException | UnresponsiveCardException
                | UnsupportedCardException | InvalidDeviceStateException | CardTimeoutException
                | InterruptedException failure) {
            screen.note(failure.toString());
        }
    }
}
