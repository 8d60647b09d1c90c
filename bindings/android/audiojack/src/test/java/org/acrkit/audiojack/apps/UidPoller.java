package org.acrkit.audiojack.apps;

import com.acs.audiojack.AudioJackReader;
import com.acs.audiojack.Vectors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** An app that queues a power-on and a GET UID each second, and takes four polls with no response as a lost reader. */
final class UidPoller implements Runnable {
    private static final byte[] GET_UID = {(byte) 0xFF, (byte) 0xCA, 0x00, 0x00, 0x00};
    private static final int ALL_CARDS = 0x8F;

    final AtomicInteger polls = new AtomicInteger();
    final AtomicInteger responses = new AtomicInteger();

    private final AudioJackReader reader;
    private final Consumer<String> screen;
    private final Runnable sleepOneSecond;
    private final AtomicInteger unanswered = new AtomicInteger();
    private volatile boolean running = true;

    /** The test gives it the audio's clock to sleep on, so that a busy machine slows the app and the reader alike. */
    UidPoller(AudioJackReader reader, Consumer<String> screen, Runnable sleepOneSecond) {
        this.sleepOneSecond = sleepOneSecond;
        this.reader = reader;
        this.screen = screen;
    }

    void start() {
        reader.setOnResultAvailableListener(null);
        reader.setOnPiccAtrAvailableListener(null);
        reader.setOnPiccResponseApduAvailableListener((from, response) -> {
            unanswered.set(0);
            responses.incrementAndGet();
            screen.accept(response.length > 2 ? "uid " + Vectors.hex(response) : "no card");
        });
        reader.start();
        reader.reset(from -> run()); // it polls, and sleeps, inside the listener
    }

    void stop() {
        running = false;
        reader.piccPowerOff();
        reader.sleep();
        reader.stop();
    }

    @Override
    public void run() {
        while (running) {
            if (unanswered.getAndIncrement() == 4) {
                screen.accept("disconnected");
                return;
            }
            reader.piccPowerOn(1, ALL_CARDS);
            reader.piccTransmit(1, GET_UID);
            polls.incrementAndGet();
            sleepOneSecond.run();
        }
    }
}
