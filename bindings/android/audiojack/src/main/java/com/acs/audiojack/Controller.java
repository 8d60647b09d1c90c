package com.acs.audiojack;

import org.acrkit.AcrException;

/** Starts and stops sessions, and gives each call of the app to the one that runs. */
final class Controller {
    private final Phone phone;
    private final Dispatcher dispatcher;
    /** Null while stopped. */
    private volatile Session session;
    private volatile boolean mute;

    Controller(Phone phone, Dispatcher dispatcher, boolean mute) {
        this.phone = phone;
        this.dispatcher = dispatcher;
        this.mute = mute;
    }

    synchronized void start() {
        if (session != null) {
            return;
        }
        try {
            Session opened = new Session(new Line(phone, dispatcher), dispatcher);
            opened.setMute(mute);
            opened.start();
            session = opened;
        } catch (AcrException failure) {
            throw new IllegalStateException(failure.getMessage(), failure);
        }
    }

    synchronized void stop() {
        Session running = session;
        session = null;
        if (running != null) {
            running.stop();
        }
    }

    boolean isMute() {
        return mute;
    }

    synchronized void setMute(boolean now) {
        mute = now;
        if (session != null) {
            session.setMute(now);
        }
    }

    void reset(AudioJackReader.OnResetCompleteListener listener, Runnable forgetCard) {
        Session running = session;
        if (running != null) {
            running.reset(listener, forgetCard);
        }
    }

    /** Takes over the key, and wipes it. */
    void authenticate(byte[] masterKey, AudioJackReader.OnAuthCompleteListener listener) {
        Session running = session;
        if (running != null) {
            running.authenticate(masterKey, listener);
        } else {
            Bytes.wipe(masterKey);
        }
    }

    /** Takes over the message, and wipes it. */
    boolean queue(byte[] message) {
        Session running = session;
        boolean fits = message.length > 0 && message.length <= Messages.LONGEST;
        boolean queued = fits && running != null && running.queue(message);
        if (!queued) {
            Bytes.wipe(message);
        }
        return queued;
    }

    boolean queue(Injection injection) {
        Session running = session;
        boolean queued = running != null && running.queue(injection);
        if (!queued) {
            injection.wipe();
        }
        return queued;
    }

    <T> Outcome<T> call(int timeoutMillis, Operation<T> operation) {
        if (timeoutMillis < 0) {
            throw new IllegalArgumentException("The timeout cannot be negative: " + timeoutMillis);
        }
        Session running = session;
        if (running == null) {
            return Outcome.failed(new ReaderNotStartedException("The reader is stopped; call start() first"));
        }
        return running.call(timeoutMillis, operation);
    }
}
