package org.acrkit.android;

import android.os.Handler;
import android.os.HandlerThread;

/**
 * The thread on which drivers call Android's audio, which can be slow. All open readers share it, so that one that is
 * closed in onStop has let go of the microphone before the one that is opened in onStart asks for it.
 */
final class DriverThread {
    private static HandlerThread thread;
    private static int users;

    private DriverThread() {
    }

    static synchronized Handler acquire() {
        if (users++ == 0) {
            thread = new HandlerThread("acrkit audio");
            thread.start();
        }
        return new Handler(thread.getLooper());
    }

    static synchronized void release() {
        if (--users == 0) {
            thread.quit();
            thread = null;
        }
    }
}
