package com.acs.audiojack;

import static org.junit.Assert.assertNotNull;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import java.util.Arrays;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.acrkit.AcrException;
import org.acrkit.AudioPort;
import org.acrkit.AudioReader;
import org.acrkit.ReaderCounters;
import org.acrkit.ReaderOptions;
import org.acrkit.Status;
import org.acrkit.VirtualReader;

/** An AudioJackReader whose audio goes to a virtual reader, and a log of what its listeners hear. */
public final class Bench implements AutoCloseable {
    private static final int RATE = 44100;
    private static final int BLOCK_MILLIS = 10;
    private static final int PATIENCE_SECONDS = 60;

    public final VirtualReader virtual;
    public final AudioJackReader reader;

    /** The jack holds earbuds in place of the reader. */
    volatile boolean earbuds;
    /** The phone hears nothing, though the reader answers. */
    volatile boolean deaf;
    volatile int volume = 10;
    /** How many times faster than real time the audio runs. */
    volatile int speed = 1;
    volatile AudioPort port;
    final AtomicInteger audioMillis = new AtomicInteger();
    final AtomicInteger soundMillis = new AtomicInteger();

    private final BlockingQueue<String> log = new LinkedBlockingQueue<>();
    private final Thread cable = new Thread(this::carryAudio, "cable");

    /** The reader is not started yet. */
    public Bench(String spec) throws AcrException {
        virtual = VirtualReader.open(spec);
        reader = new AudioJackReader(new Phone() {
            @Override
            public AudioReader open() throws AcrException {
                port = AudioPort.open(RATE, new ReaderOptions());
                return port.getReader();
            }

            @Override
            public int getVolume() {
                return volume;
            }
        }, false);
        logAnswers();
        cable.start();
    }

    /** Registers listeners that write a line for each callback, but for raw frames and swipes. */
    private void logAnswers() {
        reader.setOnResetCompleteListener(from -> log.add("reset"));
        reader.setOnAuthCompleteListener((from, code) -> log.add("auth " + code));
        reader.setOnResultAvailableListener((from, result) -> log.add("result " + result.getErrorCode()));
        reader.setOnStatusAvailableListener((from, status) -> log.add("battery " + status.getBatteryLevel()));
        reader.setOnFirmwareVersionAvailableListener((from, version) -> log.add("firmware " + version));
        reader.setOnCustomIdAvailableListener((from, id) -> log.add("custom " + Vectors.hex(id)));
        reader.setOnDeviceIdAvailableListener((from, id) -> log.add("device " + Vectors.hex(id)));
        reader.setOnDukptOptionAvailableListener((from, on) -> log.add("dukpt " + on));
        reader.setOnTrackDataOptionAvailableListener((from, bits) -> log.add("tracks " + bits));
        reader.setOnPiccAtrAvailableListener((from, atr) -> log.add("atr " + Vectors.hex(atr)));
        reader.setOnPiccResponseApduAvailableListener((from, apdu) -> log.add("apdu " + Vectors.hex(apdu)));
    }

    /** Adds a line to the log. */
    public void note(String line) {
        log.add(line);
    }

    /** Waits for the next line of the log. */
    public String next() throws InterruptedException {
        String line = log.poll(PATIENCE_SECONDS, TimeUnit.SECONDS);
        assertNotNull("No callback came", line);
        return line;
    }

    /** Checks that the next lines of the log match these patterns. */
    public void expect(String... patterns) throws InterruptedException {
        for (String pattern : patterns) {
            String line = next();
            assertTrue("Expected " + pattern + " but heard " + line, line.matches(pattern));
        }
    }

    /** Checks that the log stays empty for this much audio. */
    public void expectNothingFor(int millis) {
        pass(millis);
        assertNull(log.poll());
    }

    /** Waits for this much audio. */
    public void pass(int millis) {
        int until = audioMillis.get() + millis;
        await(() -> audioMillis.get() >= until || !cable.isAlive());
    }

    /** How much of the next stretch of audio is not silence. */
    int soundDuring(int millis) {
        int before = soundMillis.get();
        pass(millis);
        return soundMillis.get() - before;
    }

    /** The wake tones and frames that have been played since the start. */
    long countSent() throws AcrException {
        ReaderCounters counters = port.getReader().getCounters();
        return counters.wakes + counters.probes + counters.requests;
    }

    /** What the audio driver reports when the plug is pulled out and pushed in. */
    void replug() {
        port.setStatus(Status.NO_HEADSET, null);
        pass(200);
        port.setStatus(Status.OK, null);
        pass(200);
    }

    static void await(BooleanSupplier condition) {
        long began = System.nanoTime();
        while (!condition.getAsBoolean()) {
            assertTrue("Gave up waiting", System.nanoTime() - began < TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS));
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(2));
        }
    }

    @Override
    public void close() {
        reader.stop();
        virtual.close();
    }

    /** It never catches up after a delay, so a busy machine only slows the audio down. */
    private void carryAudio() {
        int frames = RATE * BLOCK_MILLIS / 1000;
        short[] silence = new short[2 * frames];
        try {
            while (true) {
                long dueNanos = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(BLOCK_MILLIS) / speed;
                AudioPort open = port;
                short[] stereo = new short[2 * frames];
                short[] microphone = new short[frames];
                if (open != null) {
                    open.render(stereo, frames);
                }
                virtual.process(earbuds ? silence : stereo, microphone);
                if (open != null) {
                    open.capture(earbuds || deaf ? silence : microphone, frames);
                }
                soundMillis.addAndGet(Arrays.equals(stereo, silence) ? 0 : BLOCK_MILLIS);
                audioMillis.addAndGet(BLOCK_MILLIS);
                LockSupport.parkNanos(dueNanos - System.nanoTime());
            }
        } catch (AcrException closed) {
            port = null;
        }
    }
}
