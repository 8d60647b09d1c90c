package org.acrkit;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotNull;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.Test;

/** Events on an executor. */
public class ListenerTest extends Fixture {
    private final BlockingQueue<String> heard = new LinkedBlockingQueue<>();

    private final ReaderListener listener = new ReaderListener() {
        @Override
        public void onSwipe(Swipe swipe) {
            heard.add("swipe");
        }

        @Override
        public void onReady() {
            heard.add("ready");
        }

        @Override
        public void onProblem(AcrException problem) {
            heard.add(problem.getStatus().name());
        }
    };

    @Test
    public void hearsSwipesWhileCommandsGoOn() throws AcrException, InterruptedException {
        AudioReader reader = connect("acr31");
        reader.setListener(Runnable::run, listener);
        assertEquals("ready", heard.take());
        assertEquals(1, reader.readStatus().batteryLevel);
        reader.cancel();
        sim.swipe();
        assertEquals("swipe", heard.take());
        assertFails(Status.STATE, () -> reader.awaitSwipe(0));

        reader.removeListener();
        sim.swipe();
        assertNotNull(reader.awaitSwipe(WAIT));
        assertTrue(heard.isEmpty());
    }

    /** No audio flows here, so the wake that the listener begins can never end. */
    @Test
    public void stoppingAndReplacingDoNotWaitForAWakeOrACallback() throws AcrException, InterruptedException {
        AudioPort port = AudioPort.open(48000, new ReaderOptions());
        Semaphore stuck = new Semaphore(0);
        port.getReader().setListener(task -> {
            heard.add("stuck");
            stuck.acquireUninterruptibly();
        }, listener);
        port.setStatus(Status.NO_HEADSET, null);
        port.setStatus(Status.OK, null);
        assertEquals("stuck", heard.take());
        port.getReader().setListener(Runnable::run, listener);
        port.getReader().removeListener();
        port.getReader().close();
        stuck.release(100);
    }

    @Test
    public void givesTheRawFrames() throws AcrException, InterruptedException {
        connect("acr31,swipe=200").setListener(Runnable::run, new ReaderListener() {
            @Override
            public void onSwipe(Swipe swipe) {
                heard.add("swipe");
            }

            @Override
            public void onEvent(ReaderEvent event) {
                if (event.getFrame() != null) {
                    heard.add(Integer.toHexString(event.getFrame()[3]));
                }
            }
        });
        assertEquals("59 50 swipe", heard.take() + " " + heard.take() + " " + heard.take());
    }

    @Test
    public void runsOnTheExecutor() throws AcrException, InterruptedException {
        BlockingQueue<Runnable> executor = new LinkedBlockingQueue<>();
        connect("acr31,swipe=300").setListener(executor::add, swipe -> heard.add(Thread.currentThread().getName()));
        while (heard.isEmpty()) {
            executor.take().run();
        }
        assertEquals(Thread.currentThread().getName(), heard.take());
    }

    @Test
    public void holdsAVirtualReaderToRealTime() throws AcrException, InterruptedException {
        AudioReader reader = connect("acr31");
        reader.setListener(Runnable::run, listener);
        assertEquals("ready", heard.take());
        long began = System.nanoTime();
        long before = reader.getTimeMillis();
        Thread.sleep(300);
        long passed = reader.getTimeMillis() - before;
        assertTrue(passed + " ms", passed < 2 * TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - began) + 500);
    }

    @Test
    public void reportsLastingTroubleOnce() throws AcrException, InterruptedException {
        AudioPort port = AudioPort.open(48000, new ReaderOptions());
        try (AudioReader reader = port.getReader()) {
            port.setStatus(Status.NO_HEADSET, null);
            reader.setListener(Runnable::run, listener);
            assertEquals("NO_HEADSET", heard.take());
            assertNull(heard.poll(400, TimeUnit.MILLISECONDS));
            port.setStatus(Status.LOW_VOLUME, "in the driver's words");
            assertEquals("LOW_VOLUME", heard.take());
            assertSays("driver's words", assertFails(Status.LOW_VOLUME, reader::openContact));
        }
    }

    @Test
    public void aListenerThatThrowsHearsTheNextSwipe() throws AcrException {
        try (CapturedLog log = new CapturedLog(); AudioReader reader = connect("acr31,swipe=200")) {
            reader.setListener(Runnable::run, swipe -> {
                throw new AssertionError("planted");
            });
            assertSays("planted", log.next());
            assertSays("planted", log.next());
            reader.removeListener();
        }
    }

    @Test
    public void anExecutorThatRefusesIsLogged() throws AcrException {
        try (CapturedLog log = new CapturedLog(); AudioReader reader = connect("acr31")) {
            reader.setListener(task -> {
                throw new RejectedExecutionException("planted");
            }, listener);
            assertSays("planted", log.next());
            reader.removeListener();
        }
    }

    @Test
    public void aListenerMayCloseItsReader() throws AcrException, InterruptedException {
        AudioReader reader = connect("acr31,swipe=200");
        BlockingQueue<Thread> thread = new LinkedBlockingQueue<>();
        reader.setListener(Runnable::run, swipe -> {
            reader.close();
            thread.add(Thread.currentThread());
        });
        thread.take().join();
        assertFails(Status.CLOSED, reader::readStatus);
        assertFails(Status.CLOSED, () -> reader.setListener(Runnable::run, listener));
    }
}
