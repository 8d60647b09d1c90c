package org.acrkit;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** Takes what the library logs, in place of the console. */
final class CapturedLog extends Handler implements AutoCloseable {
    private final Logger logger = Logger.getLogger("acrkit");
    private final BlockingQueue<Throwable> thrown = new LinkedBlockingQueue<>();

    CapturedLog() {
        logger.setUseParentHandlers(false);
        logger.addHandler(this);
    }

    Throwable next() {
        try {
            return thrown.take();
        } catch (InterruptedException timedOut) {
            throw new AssertionError("Nothing was logged", timedOut);
        }
    }

    @Override
    public void publish(LogRecord entry) {
        thrown.add(entry.getThrown());
    }

    @Override
    public void flush() {
        // Nothing is buffered.
    }

    @Override
    public void close() {
        logger.removeHandler(this);
        logger.setUseParentHandlers(true);
    }
}
