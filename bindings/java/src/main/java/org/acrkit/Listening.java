package org.acrkit;

import java.util.concurrent.Executor;

/** One run of the C library's listener. Its thread calls in here, and the app's listener is told on the executor. */
final class Listening {
    private final Handle handle;
    private final AudioPort port;
    private final Executor executor;
    private final ReaderListener listener;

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

    private void deliver(ReaderEvent event) {
        post(() -> listener.onEvent(event));
        if (event.kind == ReaderEvent.Kind.SWIPE) {
            post(() -> listener.onSwipe(event.swipe));
        } else if (event.kind == ReaderEvent.Kind.LINK && event.status == Status.OK) {
            post(listener::onReady);
        } else if (event.kind != ReaderEvent.Kind.AUDIO && event.status != Status.OK) {
            AcrException problem = AudioPort.explain(port, AcrException.of(event.status, null));
            post(() -> listener.onProblem(problem));
        }
    }

    private void post(Runnable callback) {
        Callbacks.guard(() -> executor.execute(() -> Callbacks.guard(callback)));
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
