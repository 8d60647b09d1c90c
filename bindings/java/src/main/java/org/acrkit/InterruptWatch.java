package org.acrkit;

import java.io.IOException;
import java.nio.channels.spi.AbstractInterruptibleChannel;

/**
 * Turns {@link Thread#interrupt()} into a cancel, for C code that cannot ask about it. Being a channel is the one way
 * that Java offers to be told of an interrupt.
 */
final class InterruptWatch extends AbstractInterruptibleChannel {
    private final Runnable cancel;

    InterruptWatch(Runnable cancel) {
        this.cancel = cancel;
    }

    /** Makes the call and returns its status, unless this thread has been interrupted already. */
    int during(Native.Body body, Native call) {
        begin();
        try {
            return isOpen() ? body.run(call) : Status.CANCELLED.getCode();
        } finally {
            try {
                end(true);
            } catch (IOException interrupted) {
                Thread.currentThread().interrupt(); // the call's own status says how it ended
            }
        }
    }

    @Override
    protected void implCloseChannel() {
        cancel.run();
    }
}
