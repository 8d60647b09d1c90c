package com.acs.audiojack;

import java.util.concurrent.locks.LockSupport;
import java.util.logging.Logger;
import org.acrkit.AcrException;
import org.acrkit.AudioReader;
import org.acrkit.ReaderEvent;
import org.acrkit.Status;

/**
 * The open audio, from start() to stop(). It decides whether anything may be played, and passes on all that the reader
 * says. The core below wakes the reader, and sends again only what is safe to repeat.
 */
final class Line {
    static final long USUAL_TIMEOUT_MILLIS = 10_000;

    private static final long EVENT_WAIT_MILLIS = 60_000;
    private static final long AFTER_TROUBLE_NANOS = 10_000_000;

    /** Something that makes a sound. */
    private interface Attempt {
        void run() throws AcrException;
    }

    private final Phone phone;
    private final AudioReader reader;
    private final Dispatcher dispatcher;
    private final SoundBudget budget = new SoundBudget();
    private volatile boolean mute;
    private volatile String lastComplaint;

    Line(Phone phone, Dispatcher dispatcher) throws AcrException {
        this.phone = phone;
        this.dispatcher = dispatcher;
        reader = phone.open();
    }

    void setMute(boolean now) {
        if (now == mute) {
            return;
        }
        mute = now;
        reader.setMute(now);
        if (now) {
            reader.cancel();
        } else {
            budget.renew(); // apps unmute when something is plugged in
        }
    }

    void wake() throws AcrException {
        attemptWithinBudget(USUAL_TIMEOUT_MILLIS, reader::reset);
    }

    /** Returns the answer, which the listeners hear too. */
    byte[] request(byte[] message, long timeoutMillis) throws AcrException {
        requireSound();
        if (!budget.isReaderHeard()) {
            // A request can bring a long timeout of its own, which would all be spent on calling.
            attemptWithinBudget(timeoutMillis, () -> reader.request(Messages.of(Messages.ASK_STATUS)));
        }
        reader.setTimeout(timeoutMillis);
        byte[] answer = reader.request(message);
        lastComplaint = null;
        dispatcher.hear(answer);
        return answer;
    }

    /** Passes on what the reader says unasked, until the line is closed. It sends nothing, so the reader may sleep. */
    void listen() {
        while (true) {
            try {
                hear(reader.nextEvent(EVENT_WAIT_MILLIS));
            } catch (AcrException.Closed closed) {
                return;
            } catch (AcrException trouble) {
                if (trouble.getStatus() != Status.TIMEOUT) {
                    complain(trouble);
                }
                LockSupport.parkNanos(AFTER_TROUBLE_NANOS);
            }
        }
    }

    /** ACS's interface has no callback for trouble, so its cause is logged, once for as long as it lasts. */
    void complain(AcrException trouble) {
        boolean wanted = trouble.getStatus() == Status.CANCELLED || trouble.getStatus() == Status.CLOSED;
        if (!wanted && !trouble.getMessage().equals(lastComplaint)) {
            lastComplaint = trouble.getMessage();
            Logger.getLogger("acrkit").warning(trouble.getMessage());
        }
    }

    void close() {
        reader.close();
    }

    private void hear(ReaderEvent event) {
        byte[] frame = event.getFrame();
        if (frame != null) {
            budget.noteReader();
            dispatcher.hear(Frames.message(frame));
        } else if (event.kind == ReaderEvent.Kind.AUDIO) {
            budget.renew();
        } else if (event.status != Status.OK) {
            complain(AcrException.of(event.status, null));
        }
    }

    private void requireSound() throws AcrException {
        if (mute) {
            throw AcrException.of(Status.AUDIO_INTERRUPTED, "The app has muted the reader with setMute");
        }
    }

    private void attemptWithinBudget(long timeoutMillis, Attempt attempt) throws AcrException {
        requireSound();
        long allowedMillis = budget.allow(timeoutMillis, phone.getVolume());
        if (allowedMillis == 0) {
            throw AcrException.of(Status.NO_ANSWER, "No reader has answered, so the jack stays silent in case it "
                    + "holds earbuds; plug the reader in again, or raise the volume");
        }
        reader.setTimeout(allowedMillis);
        long beganMillis = reader.getTimeMillis();
        try {
            attempt.run();
            budget.noteReader();
        } finally {
            budget.spend(reader.getTimeMillis() - beganMillis);
        }
    }
}
