package org.acrkit;

import java.util.logging.Level;
import java.util.logging.Logger;

/** Runs the app's code. On Android, anything that it threw into a thread would end the process. */
final class Callbacks {
    private Callbacks() {
    }

    /** Logs whatever is thrown. */
    static void guard(Runnable callback) {
        try {
            callback.run();
        } catch (Throwable thrown) {
            report(thrown);
        }
    }

    static void report(Throwable thrown) {
        Logger.getLogger("acrkit").log(Level.WARNING, "A callback of the app threw", thrown);
    }
}
