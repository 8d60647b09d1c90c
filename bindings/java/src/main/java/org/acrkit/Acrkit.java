package org.acrkit;

/** The library as a whole. */
public final class Acrkit {
    /** As the timeout of a waiting call: no limit. */
    public static final long FOREVER = Long.MAX_VALUE;

    private Acrkit() {
    }

    /** The version of the native library in use, such as "1.0.0". */
    public static String getVersion() {
        return Native.query(Native::version).text();
    }
}
