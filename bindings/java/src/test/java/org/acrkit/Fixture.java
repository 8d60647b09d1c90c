package org.acrkit;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.junit.After;
import org.junit.Rule;
import org.junit.function.ThrowingRunnable;
import org.junit.rules.Timeout;

/** What the tests share. The virtual readers that a test opens are closed after it, with all that is connected. */
public abstract class Fixture {
    static final Path ROOT = Paths.get("../..");
    static final long WAIT = 20_000;

    @Rule
    public final Timeout neverHangs = Timeout.seconds(120);

    VirtualReader sim;

    private final List<VirtualReader> opened = new ArrayList<>();

    @After
    public void closeVirtualReaders() {
        opened.forEach(VirtualReader::close);
    }

    VirtualReader open(String spec) throws AcrException {
        sim = VirtualReader.open(spec);
        opened.add(sim);
        return sim;
    }

    AudioReader connect(String spec) throws AcrException {
        return open(spec).connect();
    }

    static byte[] hex(String text) {
        String digits = text.replace(" ", "");
        byte[] bytes = new byte[digits.length() / 2];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) Integer.parseInt(digits.substring(2 * i, 2 * i + 2), 16);
        }
        return bytes;
    }

    static void assertHex(String expected, byte[] actual) {
        assertArrayEquals(hex(expected), actual);
    }

    static AcrException assertFails(Status expected, ThrowingRunnable call) {
        AcrException failure = assertThrows(AcrException.class, call);
        assertEquals(failure.getMessage(), expected, failure.getStatus());
        return failure;
    }

    static void assertSays(String part, Object said) {
        assertTrue(String.valueOf(said), String.valueOf(said).contains(part));
    }

    static <T> Future<T> inBackground(Callable<T> task) {
        FutureTask<T> future = new FutureTask<>(task);
        new Thread(future).start();
        return future;
    }

    static Status failureOf(Future<?> future) {
        return ((AcrException) assertThrows(ExecutionException.class, future::get).getCause()).getStatus();
    }

    /** Returns once a call on another thread is moving the audio. */
    static void awaitTraffic(AudioReader reader, long sinceMillis) throws AcrException {
        while (reader.getTimeMillis() <= sinceMillis) {
            Thread.yield();
        }
    }
}
