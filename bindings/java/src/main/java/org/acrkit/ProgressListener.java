package org.acrkit;

/** Follows a range read or write. */
public interface ProgressListener {
    /** Called on the caller's thread, at the start and after each transfer. It may cancel or close the card. */
    void onProgress(int bytesDone, int bytesTotal);
}
