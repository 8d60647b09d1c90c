package org.acrkit;

import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;

/** The thread that takes a reader's events and hands them to its listener. */
final class EventPump {
    private static final long SLICE_MILLIS = 100;

    private final AudioReader reader;
    private final AtomicReference<Worker> current = new AtomicReference<>();

    EventPump(AudioReader reader) {
        this.reader = reader;
    }

    void start(Executor executor, ReaderListener listener) {
        Worker worker = new Worker(executor, listener);
        awaitEnd(current.getAndSet(worker));
        worker.start();
    }

    void stop() {
        awaitEnd(current.getAndSet(null));
    }

    /** An event can be taken only once, so two takers would each miss some. */
    void requireIdle() throws AcrException {
        if (current.get() != null) {
            reader.getTimeMillis(); // a closed reader says so instead
            throw AcrException.of(Status.STATE, "The listener takes all events; remove it before waiting for one");
        }
    }

    private static void awaitEnd(Thread worker) {
        if (worker == null || worker == Thread.currentThread()) {
            return;
        }
        LockSupport.unpark(worker);
        try {
            worker.join();
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private final class Worker extends Thread {
        private final Executor executor;
        private final ReaderListener listener;
        /** What the listener last heard of the link: OK, or the trouble. Null at first. */
        private Status reported;

        Worker(Executor executor, ReaderListener listener) {
            super("acrkit events");
            this.executor = executor;
            this.listener = listener;
            setDaemon(true);
        }

        @Override
        public void run() {
            try {
                while (current.get() == this) {
                    pacedStep();
                }
            } catch (AcrException closed) {
                current.compareAndSet(this, null);
            }
        }

        /** Holds a virtual reader to real time, which would otherwise use a whole core and flood the executor. */
        private void pacedStep() throws AcrException {
            long began = System.nanoTime();
            long before = reader.getTimeMillis();
            long due = step() ? Math.min(reader.getTimeMillis() - before, SLICE_MILLIS) : SLICE_MILLIS;
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(due) - (System.nanoTime() - began));
        }

        /** Returns false after trouble, which is not worth meeting again at once. */
        private boolean step() {
            try {
                deliver(reader.takeEvent(SLICE_MILLIS));
            } catch (AcrException.Timeout quiet) {
                report(null);
            } catch (AcrException.Cancelled | AcrException.Closed meantForOthers) {
                return true;
            } catch (AcrException trouble) {
                report(trouble);
                return false;
            }
            return true;
        }

        private void deliver(ReaderEvent event) {
            post(() -> listener.onEvent(event));
            if (event.kind == ReaderEvent.Kind.SWIPE) {
                post(() -> listener.onSwipe(event.swipe));
            } else if (event.kind != ReaderEvent.Kind.AUDIO && event.status != Status.OK) {
                post(() -> listener.onProblem(AcrException.of(event.status, null)));
            }
        }

        private void report(AcrException trouble) {
            Status status = trouble == null ? Status.OK : trouble.getStatus();
            if (status != reported) {
                reported = status;
                post(trouble == null ? listener::onReady : () -> listener.onProblem(trouble));
            }
        }

        private void post(Runnable callback) {
            Callbacks.guard(() -> executor.execute(() -> Callbacks.guard(callback)));
        }
    }
}
