package com.acs.audiojack;

import static com.acs.audiojack.Vectors.bytes;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotSame;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.Test;

/** Which listener hears what, on which thread and in which order. */
public class DispatcherTest {
    private final Listeners listeners = new Listeners();
    private final Dispatcher dispatcher = new Dispatcher(null, listeners);
    private final BlockingQueue<Object> log = new LinkedBlockingQueue<>();

    @Test
    public void answersThatArriveTogetherStayInOrder() throws InterruptedException {
        listeners.piccResponseApduAvailable = (reader, apdu) -> log.add(apdu[0] & 0xFF);
        for (int i = 0; i < 256; i++) {
            dispatcher.hear(Messages.of(Messages.GOT_PICC_RESPONSE, i));
        }
        for (int i = 0; i < 256; i++) {
            assertEquals(i, next());
        }
    }

    @Test
    public void aListenerMayWaitForALaterOne() throws InterruptedException {
        Semaphore later = new Semaphore(0);
        listeners.piccAtrAvailable = (reader, atr) -> {
            later.acquireUninterruptibly();
            log.add("released");
        };
        listeners.resultAvailable = (reader, result) -> later.release();
        dispatcher.hear(bytes("A0 3B"));
        dispatcher.hear(bytes("82 00"));
        assertEquals("released", next());
    }

    @Test
    public void anExceptionEndsOnlyItsThread() throws InterruptedException {
        listeners.resultAvailable = (reader, result) -> {
            Thread.currentThread().setUncaughtExceptionHandler((thread, thrown) -> log.add(thread));
            throw new IllegalStateException();
        };
        dispatcher.hear(bytes("82 00"));
        dispatcher.hear(bytes("82 00"));
        assertNotSame(next(), next());
    }

    @Test
    public void theRawListenerHearsEachFrameFirst() throws InterruptedException {
        listeners.rawDataAvailable = (reader, frame) -> log.add(Vectors.hex(frame));
        listeners.piccResponseApduAvailable = (reader, apdu) -> log.add("apdu");
        dispatcher.hear(bytes("A1 9000"));
        assertEquals("230005A190003A7D", next()); // as a real ACR35 sent it
        assertEquals("apdu", next());
    }

    @Test
    public void shortAnswersReachNoTypedListener() throws InterruptedException {
        listeners.firmwareVersionAvailable = (reader, version) -> log.add(version);
        listeners.piccAtrAvailable = (reader, atr) -> log.add("atr");
        listeners.piccResponseApduAvailable = (reader, apdu) -> log.add("apdu");
        listeners.trackDataAvailable = (reader, swipe) -> log.add("swipe");
        listeners.customIdAvailable = (reader, id) -> log.add("custom");
        listeners.deviceIdAvailable = (reader, id) -> log.add("device");
        listeners.trackDataOptionAvailable = (reader, bits) -> log.add(bits);
        for (String message : "81,A0,A1,50 00,90 00,94 00,95 5A,33 00,95 005A0001,81 2041 0020".split(",")) {
            dispatcher.hear(bytes(message));
        }
        assertEquals(10, next());
        assertEquals("A", next());
    }

    private Object next() throws InterruptedException {
        return log.poll(60, TimeUnit.SECONDS);
    }
}
