package org.acrkit;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNotEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.Test;
import org.junit.function.ThrowingRunnable;

/** Closing and cancelling at the worst moments. */
public class LifetimeTest extends Fixture {
    @Test
    public void useAfterCloseIsAnException() throws AcrException {
        AudioReader reader = connect("acr32,card=sle4442");
        ContactCard card = reader.openContact();
        Provisioning run = Provisioning.open(new ProvisionOptions(new byte[16]));
        run.close();
        sim.close();
        for (ThrowingRunnable call : new ThrowingRunnable[] {
            reader::readStatus, reader::openContact, card::powerOn, run::start, sim::connect, sim::swipe,
        }) {
            assertThrows(AcrException.Closed.class, call);
        }
        reader.cancel();
        card.cancel();
        card.close();
        reader.close();
    }

    @Test
    public void cancelEndsOneCall() throws AcrException {
        AudioReader reader = connect("acr31");
        Future<?> waiting = inBackground(() -> reader.awaitSwipe(Acrkit.FOREVER));
        awaitTraffic(reader, 0);
        reader.cancel();
        assertEquals(Status.CANCELLED, failureOf(waiting));
        assertEquals(1, reader.readStatus().batteryLevel);
    }

    @Test
    public void anInterruptEndsOnlyItsOwnThreadsCall() throws Exception {
        AudioReader reader = connect("acr35");
        ContactlessCard card = reader.openContactless();
        Future<?> swipe = inBackground(() -> reader.awaitSwipe(Acrkit.FOREVER));
        for (ThrowingRunnable call : new ThrowingRunnable[] {
            () -> card.awaitCard(Acrkit.FOREVER), () -> reader.measure(Acrkit.FOREVER),
        }) {
            FutureTask<Boolean> task = new FutureTask<>(() -> {
                assertFails(Status.CANCELLED, call);
                return Thread.currentThread().isInterrupted();
            });
            Thread thread = new Thread(task);
            thread.start();
            awaitTraffic(reader, reader.getTimeMillis() + 5000);
            thread.interrupt();
            assertTrue(task.get());
        }
        assertFalse(swipe.isDone());
    }

    @Test
    public void anInterruptEndsAWaitForAUsbCard() throws Exception {
        ContactCard card = open("acr38").connectUsb();
        FutureTask<Boolean> task = new FutureTask<>(() -> {
            assertFails(Status.CANCELLED, () -> card.awaitInsertion(Acrkit.FOREVER));
            return Thread.currentThread().isInterrupted();
        });
        Thread thread = new Thread(task);
        thread.start();
        Thread.sleep(200);
        thread.interrupt();
        assertTrue(task.get());
        assertEquals(Card.Presence.ABSENT, card.readPresence());
    }

    @Test
    public void closeEndsACall() throws AcrException {
        AudioReader reader = connect("acr31");
        Future<?> waiting = inBackground(() -> reader.awaitSwipe(Acrkit.FOREVER));
        awaitTraffic(reader, 0);
        reader.close();
        assertEquals(Status.CLOSED, failureOf(waiting));
    }

    @Test
    public void closingACardEndsItsCallAndLeavesTheReader() throws AcrException {
        AudioReader reader = connect("acr35");
        ContactlessCard card = reader.openContactless();
        long opened = reader.getTimeMillis();
        Future<?> waiting = inBackground(() -> card.awaitCard(Acrkit.FOREVER));
        awaitTraffic(reader, opened);
        card.close();
        assertEquals(Status.CLOSED, failureOf(waiting));
        assertEquals(1, reader.readStatus().batteryLevel);
    }

    @Test
    public void closeMayRaceAnything() throws AcrException {
        Random random = new Random(1);
        for (int round = 0; round < 100; round++) {
            AudioReader reader = connect("acr35");
            ContactlessCard card = reader.openContactless();
            List<Future<?>> calls = Arrays.asList(
                    inBackground(() -> reader.awaitSwipe(Acrkit.FOREVER)),
                    inBackground(() -> card.awaitCard(Acrkit.FOREVER)),
                    inBackground(() -> card.awaitCard(Acrkit.FOREVER)),
                    inBackground(() -> reader.openContactless().awaitCard(Acrkit.FOREVER)));
            LockSupport.parkNanos(random.nextInt(2_000_000));
            new Thread(round % 2 == 0 ? card::close : reader::close).start();
            sim.close();
            for (Future<?> call : calls) {
                assertEquals(Status.CLOSED, failureOf(call));
            }
        }
    }

    @Test
    public void aProgressListenerMayCloseEverything() throws AcrException {
        MemoryCard card = new I2c(connect("acr32,card=at24c16").openContact(), CardKind.AT24C16);
        AcrException failure = assertFails(Status.CLOSED, () -> card.read(0, 2048, atFirstTransfer(sim::close)));
        assertEquals(255, failure.getBytesDone());
        assertFails(Status.CLOSED, card::select);
    }

    @Test
    public void aProgressListenerMayCancelOrThrowButNotUseTheCard() throws AcrException {
        ContactCard slot = connect("acr32,card=at24c04").openContact();
        MemoryCard card = new I2c(slot, CardKind.AT24C04);
        assertFails(Status.CANCELLED, () -> card.read(0, 512, atFirstTransfer(slot::cancel)));
        try (CapturedLog log = new CapturedLog()) {
            assertEquals(512, card.read(0, 512, atFirstTransfer(() -> {
                throw new IllegalStateException(assertFails(Status.STATE, slot::powerOff));
            })).length);
            assertSays("not use it", log.next());
        }
    }

    @Test
    public void audioAfterCloseIsSilence() throws AcrException {
        AudioPort port = AudioPort.open(44100, new ReaderOptions());
        AtomicInteger stops = new AtomicInteger();
        port.setOnClose(stops::incrementAndGet);
        short[] stereo = new short[2 * 4410];
        port.render(stereo, 4410);
        port.capture(new short[4410], 4410);
        assertEquals(100, port.getReader().getTimeMillis());
        assertNotEquals(0, stereo[2 * 4400] | stereo[2 * 4401]);
        assertThrows(IndexOutOfBoundsException.class, () -> port.render(stereo, 4411));

        port.getReader().close();
        port.getReader().close();
        port.capture(new short[10], 10);
        port.render(stereo, 4410);
        assertArrayEquals(new short[stereo.length], stereo);
        assertEquals(1, stops.get());
    }

    private static MemoryOptions atFirstTransfer(Runnable action) {
        return new MemoryOptions().progress((done, total) -> {
            if (done == 255) {
                action.run();
            }
        });
    }
}
