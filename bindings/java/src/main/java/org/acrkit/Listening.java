package org.acrkit;

import java.util.concurrent.Executor;

/** One run of the C library's listener. Its thread calls in here, and the app's listener is told on the executor. */
final class Listening {
    private final Handle handle;
    private final AudioPort port;
    private final Executor executor;
    private final ReaderListener listener;
    private volatile ReaderState state = new ReaderState(ReaderState.Kind.WAKING);

    /** The port is null for a virtual reader. */
    Listening(Handle handle, AudioPort port, Executor executor, ReaderListener listener) {
        this.handle = handle;
        this.port = port;
        this.executor = executor;
        this.listener = listener;
    }

    /** Takes the place of any earlier run. */
    void start() throws AcrException {
        handle.acquireInBackground();
        boolean started = false;
        try {
            Native call = new Native(handle.pointer);
            call.check(nativeStart(call, this));
            started = true;
        } finally {
            if (!started) {
                handle.releaseInBackground();
            }
        }
    }

    static void stop(Handle handle) {
        handle.signal(Listening::nativeStop);
    }

    ReaderState getState() {
        return state;
    }

    private void deliver(ReaderEvent event) {
        post(() -> listener.onEvent(event));
        if (event.kind == ReaderEvent.Kind.SWIPE) {
            post(() -> listener.onSwipe(event.swipe));
        } else if (event.kind == ReaderEvent.Kind.LINK && event.status == Status.OK) {
            state = new ReaderState(ReaderState.Kind.READY);
            post(listener::onReady);
        } else if (event.kind != ReaderEvent.Kind.AUDIO && event.status != Status.OK) {
            AcrException problem = AudioPort.explain(port, AcrException.of(event.status, null));
            if (event.kind == ReaderEvent.Kind.LINK) {
                state = new ReaderState(problem);
            }
            execute(() -> listener.onProblem(problem));
        }
    }

    /** Kotlin lets an AcrException out of a callback, as from a swipe that does not decrypt. The listener is told. */
    private void post(Runnable callback) {
        execute(() -> {
            try {
                callback.run();
            } catch (Exception thrown) {
                if (!(thrown instanceof AcrException)) {
                    throw thrown;
                }
                Callbacks.report(thrown);
                listener.onProblem((AcrException) thrown);
            }
        });
    }

    /** An app may shut its executor down while an event is on its way, so a refusal is only logged. */
    private void execute(Runnable callback) {
        try {
            executor.execute(() -> Callbacks.guard(callback));
        } catch (RuntimeException refused) {
            Callbacks.report(refused);
        }
    }

    // Called from C.

    private void onEvent(int kind, int status, int lost, long timeMillis, byte[] frame) {
        handle.callBack(() -> deliver(new ReaderEvent(kind, status, lost, timeMillis, frame)));
        // An interrupt that the app left on this thread would stop it from keeping the reader awake.
        Thread.interrupted();
    }

    private void onStop() {
        handle.releaseInBackground();
    }

    // jni/listener.c

    private static native int nativeStart(Native call, Listening listening);

    private static native int nativeStop(Native call);
}
