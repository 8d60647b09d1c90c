package org.acrkit;

import androidx.annotation.Nullable;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;

/**
 * The audio side of a reader, for a driver of your own. {@link #capture} and {@link #render} never allocate, lock or
 * block. Each may have a thread of its own, and is harmless once the reader is closed.
 */
public final class AudioPort {
    private final Handle handle;
    private final AudioReader reader;
    private final AtomicBoolean capturing = new AtomicBoolean();
    private final AtomicBoolean rendering = new AtomicBoolean();
    private final AtomicReference<Runnable> onClose = new AtomicReference<>();
    /** The last trouble that the driver gave. It is kept after it ends, for a call that it has just failed. */
    private volatile AcrException trouble;
    private volatile boolean mute;
    private volatile boolean usable = true;
    private volatile AcrException noAnswerCause;

    private AudioPort(Handle handle) {
        this.handle = handle;
        reader = new AudioReader(handle, this);
    }

    /** Makes a reader for audio at this rate, in Hz. The wake tone needs about 40000 or more. */
    public static AudioPort open(int sampleRate, ReaderOptions options) throws AcrException {
        int[] packed = options.pack();
        return new AudioPort(
                Handle.open(Handle.Kind.READER, call -> call.readerOpen(sampleRate, packed, options.getLevel())));
    }

    /** The reader, for the app to use and close. */
    public AudioReader getReader() {
        return reader;
    }

    /** Sets what stops the driver. It runs once, on the thread that closes the reader. */
    public void setOnClose(Runnable stop) {
        onClose.set(stop);
    }

    /** Takes mono samples from the microphone. */
    public void capture(short[] microphone, int frames) {
        checkRoom(microphone.length, frames);
        if (enter(capturing)) {
            try {
                Native.capture(handle.pointer, microphone, frames);
            } finally {
                leave(capturing);
            }
        }
    }

    /** Gives pairs of left and right samples to play. */
    public void render(short[] stereo, int frames) {
        checkRoom(stereo.length / 2, frames);
        if (!enter(rendering)) {
            Arrays.fill(stereo, 0, 2 * frames, (short) 0);
            return;
        }
        try {
            Native.render(handle.pointer, stereo, frames);
        } finally {
            leave(rendering);
        }
        if (mute) {
            Arrays.fill(stereo, 0, 2 * frames, (short) 0);
        }
    }

    /**
     * Says why audio cannot be used, or {@link Status#OK} when it can again. Meanwhile the output is silent, and
     * commands fail with the status. Their message is the text, or if that is null the usual one.
     */
    public void setStatus(Status status, @Nullable String text) {
        if (status != Status.OK) {
            trouble = AcrException.of(status, text);
        }
        usable = status == Status.OK;
        handle.signal(call -> call.readerSetAudioStatus(status.getCode()));
    }

    /**
     * Names the likely cause, such as {@link Status#LOW_VOLUME}, should the reader not answer. The app then gets this
     * status and text in place of {@link Status#NO_ANSWER}. Unlike {@link #setStatus}, it stops nothing.
     */
    public void setNoAnswerCause(Status status, @Nullable String text) {
        noAnswerCause = AcrException.of(status, text);
    }

    /** Null while the audio can be used. */
    AcrException getTrouble() {
        return usable ? null : trouble;
    }

    /** Puts a failure in the driver's words, if it has any. The port may be null. */
    static AcrException explain(AudioPort port, AcrException failure) {
        if (port == null) {
            return failure;
        }
        AcrException cause = port.noAnswerCause;
        if (cause != null && failure.getStatus() == Status.NO_ANSWER) {
            return failure.reworded(cause.getStatus(), cause.getMessage());
        }
        AcrException known = port.trouble;
        boolean same = known != null && known.getStatus() == failure.getStatus();
        return same ? failure.reworded(known.getStatus(), known.getMessage()) : failure;
    }

    void setMute(boolean on) {
        mute = on;
    }

    void stopDriver() {
        Runnable stop = onClose.getAndSet(null);
        if (stop != null) {
            stop.run();
        }
    }

    private static void checkRoom(int room, int frames) {
        if (frames < 0 || frames > room) {
            throw new IndexOutOfBoundsException("The array holds " + room + " frames, not " + frames);
        }
    }

    private boolean enter(AtomicBoolean direction) {
        if (direction.getAndSet(true)) {
            throw new IllegalStateException("Two threads are moving audio in one direction");
        }
        boolean open = handle.acquire();
        direction.set(open);
        return open;
    }

    private void leave(AtomicBoolean direction) {
        handle.release();
        direction.set(false);
    }
}
