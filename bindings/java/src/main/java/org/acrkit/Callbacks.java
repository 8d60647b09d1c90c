package org.acrkit;

import java.util.logging.Level;
import java.util.logging.Logger;

/** Runs the app's code, so that what it throws is reported and never unwinds into the library. */
final class Callbacks {
    private Callbacks() {
    }

    /**
     * Logs whatever is thrown. A fault of the app then goes to the thread's uncaught-exception handler, where crash
     * reporters listen. An AcrException, which Kotlin lets through, is a failure of the reader and no such fault.
     */
    static void guard(Runnable callback) {
        try {
            callback.run();
        } catch (Throwable thrown) {
            report(thrown);
            if (!(thrown instanceof AcrException)) {
                tellCrashReporter(thrown);
            }
        }
    }

    /** Only logs. */
    static void report(Throwable thrown) {
        Logger.getLogger("acrkit").log(Level.WARNING, "A callback of the app threw", thrown);
    }

    private static void tellCrashReporter(Throwable thrown) {
        Thread thread = Thread.currentThread();
        try {
            thread.getUncaughtExceptionHandler().uncaughtException(thread, thrown);
        } catch (RuntimeException | Error handlerFailed) {
            report(handlerFailed);
        }
    }
}
