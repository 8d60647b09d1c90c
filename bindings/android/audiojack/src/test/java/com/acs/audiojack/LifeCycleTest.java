package com.acs.audiojack;

import static com.acs.audiojack.Vectors.bytes;
import static com.acs.audiojack.Vectors.hex;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import org.acrkit.Status;
import org.junit.Test;

/** Starting, stopping, muting and resetting, and what may and may not be played. */
public class LifeCycleTest {
    private static final int COLD = AudioJackReader.CARD_COLD_RESET;

    @Test
    public void aStoppedReaderDoesNothingAndRestarts() throws Exception {
        try (Bench bench = new Bench("acr35")) {
            AudioJackReader reader = bench.reader;
            assertFalse(reader.getStatus());
            assertFalse(reader.setDukptOption(true));
            assertThrows(ReaderNotStartedException.class, () -> reader.power(0, COLD, 1000));
            reader.reset();
            reader.authenticate(new byte[16]);
            reader.start();
            reader.start();
            bench.expectNothingFor(2500);
            assertEquals(0, bench.countSent());
            assertTrue(reader.piccPowerOff() && reader.sleep());
            reader.stop();
            reader.stop();
            reader.start();
            assertTrue(reader.getStatus());
            bench.expect("battery 1");
        }
    }

    @Test
    public void resetDropsTheQueueAndCallsItsOwnListener() throws Exception {
        try (Bench bench = new Bench("acr35")) {
            bench.reader.start();
            bench.reader.reset(reader -> bench.note("own"));
            bench.reader.getDeviceId();
            bench.reader.reset(null);
            bench.reader.getStatus();
            bench.expect("own", "reset", "battery 1");
        }
    }

    @Test
    public void aListenerMayStopAndStart() throws Exception {
        try (Bench bench = new Bench("acr31")) {
            bench.reader.setOnStatusAvailableListener((reader, status) -> {
                reader.stop();
                reader.start();
                reader.getDukptOption();
            });
            bench.reader.start();
            bench.reader.getStatus();
            bench.expect("dukpt false");
        }
    }

    @Test
    public void aResetJustBeforeTheAudioRunsStillWakesTheReader() throws Exception {
        try (Bench bench = new Bench("acr31")) {
            bench.reader.setOnTrackDataAvailableListener((reader, swipe) -> bench.note("swipe"));
            bench.reader.setOnResetCompleteListener(null);
            bench.reader.start();
            bench.port.setStatus(Status.NO_HEADSET, null);
            bench.pass(50);
            bench.reader.reset();
            assertEquals(0, bench.soundDuring(200));
            bench.port.setStatus(Status.OK, null);
            bench.virtual.swipe();
            bench.expect("swipe");
        }
    }

    @Test
    public void muteSilencesAllButStillHears() throws Exception {
        try (Bench bench = new Bench("acr32,card=mcu-t0")) {
            AudioJackReader reader = bench.reader;
            reader.setOnTrackDataAvailableListener((from, swipe) -> bench.note("swipe"));
            reader.start();
            reader.setSleepTimeout(20);
            bench.expect("result 0");
            reader.setMute(true);
            bench.pass(50);
            int sound = bench.soundMillis.get();
            assertTrue(reader.isMute() && reader.getStatus());
            assertThrows(CommunicationTimeoutException.class, () -> reader.power(0, COLD, 200));
            reader.reset();
            bench.expect("reset");
            bench.virtual.swipe();
            bench.expect("swipe");
            assertEquals(sound, bench.soundMillis.get());
            reader.setMute(false);
            reader.getDukptOption();
            bench.expect("dukpt false");
        }
    }

    @Test
    public void earbudsGetTenSecondsHoweverTheAppInsists() throws Exception {
        try (Bench bench = new Bench("acr35")) {
            bench.earbuds = true;
            bench.speed = 4;
            bench.reader.setOnResetCompleteListener(null);
            bench.reader.start();
            for (int second = 0; second < 30; second++) {
                bench.reader.piccPowerOn(255, 0x8F);
                bench.pass(1000);
                bench.reader.reset();
            }
            assertThrows(CommunicationTimeoutException.class, () -> bench.reader.updateCardState(0, 0));
            int sound = bench.soundMillis.get();
            assertTrue(sound + " ms", sound > 2000 && sound <= SoundBudget.MOST_MILLIS + 1000);
            bench.earbuds = false;
            bench.speed = 1;
            bench.replug();
            bench.reader.getStatus();
            bench.expect("battery 1");
        }
    }

    @Test
    public void raisingTheVolumeEarnsAnotherTry() throws Exception {
        try (Bench bench = new Bench("acr31")) {
            bench.earbuds = true;
            bench.speed = 4;
            bench.reader.start();
            assertThrows(CommunicationTimeoutException.class, () -> bench.reader.updateCardState(0, 0));
            bench.earbuds = false;
            bench.speed = 1;
            bench.volume--;
            bench.reader.getDeviceId();
            bench.pass(100);
            assertEquals(0, bench.soundDuring(500));
            bench.volume++;
            bench.reader.getStatus();
            bench.expect("battery 1");
        }
    }

    @Test
    public void aDebitWhoseAnswerIsLostIsNotRepeated() throws Exception {
        try (Bench bench = new Bench("acr32,card=mcu-t1-crc")) {
            AudioJackReader reader = bench.reader;
            reader.start();
            reader.power(0, COLD, 10_000);
            bench.deaf = true;
            new Thread(() -> {
                bench.pass(1000);
                bench.deaf = false;
            }).start();
            assertThrows(CommunicationTimeoutException.class,
                    () -> reader.transmit(0, bytes("8054000004 00000001 00"), 10_000));
            assertEquals("000F423F" + "00000001" + "9000", hex(reader.transmit(0, bytes("805C000000"), 10_000)));
        }
    }

    @Test
    public void requestsToALostReaderAreNotSentLater() throws Exception {
        try (Bench bench = new Bench("acr35")) {
            bench.reader.start();
            bench.reader.getStatus();
            bench.expect("battery 1");
            bench.earbuds = true;
            bench.speed = 4;
            bench.reader.getDeviceId();
            bench.reader.piccTransmit(1, bytes("FFCA000000"));
            bench.pass(14_000);
            bench.earbuds = false;
            bench.speed = 1;
            bench.reader.getDukptOption();
            bench.expect("dukpt false");
        }
    }

    @Test
    public void anInterruptOrStopEndsABlockingCall() throws Exception {
        try (Bench bench = new Bench("acr32,card=mcu-t0,more-time=10")) {
            bench.reader.start();
            bench.reader.power(0, COLD, 10_000);
            Thread caller = transmitForEver(bench);
            bench.expectNothingFor(3500);
            caller.interrupt();
            bench.expect("CommunicationTimeoutException false");
            transmitForEver(bench);
            bench.expectNothingFor(500);
            bench.reader.stop();
            bench.expect("CommunicationTimeoutException false");
        }
    }

    @Test
    public void noKeyIsSentWithoutASession() throws Exception {
        try (Bench bench = new Bench("acr31")) {
            bench.reader.start();
            assertTrue(bench.reader.setAesKey(new byte[16]));
            bench.expect("result 247");
            assertEquals(0, bench.countSent());
            bench.reader.authenticate(bytes("0F1E2D3C4B5A69788796A5B4C3D2E1F0"));
            bench.expect("result 247", "auth 1");
            bench.reader.setMute(true);
            bench.reader.authenticate(new byte[16], (reader, code) -> bench.note("own " + code));
            bench.expect("own 2");
        }
    }

    @Test
    public void rawRequestsAndTheQueuesLimit() throws Exception {
        try (Bench bench = new Bench("acr31")) {
            AudioJackReader reader = bench.reader;
            reader.start();
            assertTrue(reader.sendFrame(bytes("2300036E988A")) && reader.sendCommand(bytes("33")));
            assertFalse(reader.sendFrame(bytes("2300036E8A98")) || reader.sendFrame(null));
            assertFalse(reader.sendCommand(new byte[301]));
            bench.expect("battery 1", "result 255");
            assertThrows(CommunicationTimeoutException.class, () -> reader.updateCardState(0, 10_000));
            bench.expect("result 255");
            bench.deaf = true;
            reader.getDeviceId();
            bench.pass(200);
            for (int i = 0; i < JobQueue.MOST_JOBS; i++) {
                assertTrue(reader.getStatus());
            }
            assertFalse(reader.getStatus());
            assertThrows(RequestQueueFullException.class, () -> reader.updateCardState(0, 1000));
        }
    }

    private static Thread transmitForEver(Bench bench) {
        Thread caller = new Thread(() -> {
            try {
                bench.note(hex(bench.reader.transmit(0, bytes("0084000008"), 0)));
            } catch (ReaderException failure) {
                bench.note(failure.getClass().getSimpleName() + " " + Thread.interrupted());
            }
        });
        caller.start();
        return caller;
    }
}
