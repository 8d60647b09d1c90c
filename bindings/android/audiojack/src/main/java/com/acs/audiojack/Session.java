package com.acs.audiojack;

import java.security.SecureRandom;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.acrkit.AcrException;
import org.acrkit.Acrkit;
import org.acrkit.Status;

/** One run from start() to stop(). It turns each of the app's calls into a job for the line. */
final class Session {
    private static final long RESET_MILLIS = 2000;
    private static final long RESET_RETRY_MILLIS = 50;
    private static final int AUTHENTICATION_MILLIS = 5000;
    private static final byte[] NO_CARD = Messages.of(Messages.GOT_RESULT, Result.ERROR_PICC_NO_CARD);
    private static final byte[] NO_SESSION = Messages.of(Messages.GOT_RESULT, Result.ERROR_VERIFICATION_FAILED);

    private final Line line;
    private final Dispatcher dispatcher;
    private final KeySession keys = new KeySession(new SecureRandom());
    private final JobQueue queue = new JobQueue(keys::end);

    // Only the queue's thread uses these: the last piccPowerOn if it found no card, and when it ended.
    private byte[] emptyPoll;
    private long emptyPollNanos;

    Session(Line line, Dispatcher dispatcher) {
        this.line = line;
        this.dispatcher = dispatcher;
    }

    void start() {
        queue.start();
        new Thread(line::listen, "acrkit audiojack events").start();
    }

    void stop() {
        queue.close();
        line.close();
    }

    void setMute(boolean mute) {
        line.setMute(mute);
    }

    boolean queue(byte[] message) {
        return queue.add(new Plain(message));
    }

    boolean queue(Injection injection) {
        return queue.add(new Protected(injection));
    }

    void reset(AudioJackReader.OnResetCompleteListener listener, Runnable forgetCard) {
        queue.dropAll(job -> job instanceof Request || job instanceof Reset);
        forgetCard.run();
        dispatcher.completeReset(listener, RESET_MILLIS);
        queue.add(new Reset(forgetCard));
    }

    void authenticate(byte[] masterKey, AudioJackReader.OnAuthCompleteListener listener) {
        Authentication job = new Authentication(masterKey, listener);
        if (!queue.add(job)) {
            job.drop();
        }
    }

    <T> Outcome<T> call(int timeoutMillis, Operation<T> operation) {
        Blocking<T> job = new Blocking<>(timeoutMillis, operation);
        if (queue.add(job)) {
            return job.await();
        }
        return Outcome.failed(queue.isClosed() ? new ReaderNotStartedException("The reader has been stopped")
                : new RequestQueueFullException(JobQueue.MOST_JOBS + " requests are waiting already"));
    }

    /** A call that cannot be sent still takes its time, as with ACS's library, so that an app's loop does not spin. */
    private Link waitingLink(int timeoutMillis) {
        return message -> {
            long dueNanos = nanosIn(timeoutMillis);
            try {
                return line.request(message, timeoutMillis == 0 ? Acrkit.FOREVER : timeoutMillis);
            } catch (AcrException failure) {
                if (failure.getStatus() != Status.OUTCOME_UNKNOWN) {
                    sleepUntil(dueNanos);
                }
                throw new CommunicationTimeoutException(failure.getMessage(), failure);
            }
        };
    }

    private static long nanosIn(long millis) {
        return System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
    }

    /** Returns false if the thread was interrupted. */
    private static boolean sleepUntil(long dueNanos) {
        try {
            TimeUnit.NANOSECONDS.sleep(dueNanos - System.nanoTime());
            return true;
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    /** A job whose answer goes only to the listeners. If none comes, the app hears nothing. */
    private abstract class Request extends JobQueue.Job {
        /** Returns the answer, or null. */
        byte[] send(byte[] message) {
            try {
                return line.request(message, Line.USUAL_TIMEOUT_MILLIS);
            } catch (AcrException failure) {
                line.complain(failure);
                if (failure.getStatus() == Status.NO_ANSWER || failure.getStatus() == Status.LOW_VOLUME) {
                    // ACS's library would have played these to nobody. They must not reach some card minutes later.
                    queue.dropWhile(job -> job instanceof Request);
                }
                return null;
            }
        }
    }

    private final class Plain extends Request {
        private final byte[] message;
        private final long queuedNanos = System.nanoTime();

        Plain(byte[] message) {
            this.message = message;
        }

        @Override
        void run() {
            if (Messages.type(message) == Messages.ASK_PICC_POWER_ON) {
                poll();
            } else {
                Bytes.wipe(send(message), message);
            }
        }

        @Override
        void drop() {
            Bytes.wipe(message);
        }

        /**
         * An app that polls each second for a second asks faster than a reader can answer, and its queue would grow
         * for as long as no card came. So a poll that waited while the same poll found no card shares that answer,
         * provided that yet another waits behind it to look again.
         */
        private void poll() {
            boolean answered = Arrays.equals(message, emptyPoll) && queuedNanos - emptyPollNanos < 0;
            if (answered && queue.holds(job -> job instanceof Plain && Arrays.equals(((Plain) job).message, message))) {
                dispatcher.hear(NO_CARD);
                return;
            }
            emptyPoll = Arrays.equals(send(message), NO_CARD) ? message : null;
            emptyPollNanos = System.nanoTime();
        }
    }

    private final class Protected extends Request {
        private final Injection injection;

        Protected(Injection injection) {
            this.injection = injection;
        }

        /** With no session ACS's library encrypts under a key of zeros, which shows the secret to any listener. */
        @Override
        void run() {
            byte[] message = keys.seal(injection);
            injection.wipe();
            if (message == null) {
                dispatcher.hear(NO_SESSION);
            } else {
                send(message);
            }
        }

        @Override
        void drop() {
            injection.wipe();
        }
    }

    /** It lasts at least until its callback is due, so that the answers to later requests come after that. */
    private final class Reset extends JobQueue.Job {
        private final long dueNanos = nanosIn(RESET_MILLIS);
        private final Runnable forgetCard;

        Reset(Runnable forgetCard) {
            this.forgetCard = forgetCard;
        }

        /** Apps reset as soon as they hear of a plug, which can be a moment before the audio runs. */
        @Override
        void run() {
            forgetCard.run();
            boolean again = lacksAudioToWake();
            while (again && System.nanoTime() - dueNanos < 0) {
                again = sleepUntil(nanosIn(RESET_RETRY_MILLIS)) && lacksAudioToWake();
            }
            sleepUntil(dueNanos);
        }

        @Override
        void drop() {
            // Its callback comes all the same.
        }

        private boolean lacksAudioToWake() {
            try {
                line.wake();
                return false;
            } catch (AcrException failure) {
                line.complain(failure);
                return failure instanceof AcrException.Audio;
            }
        }
    }

    private final class Authentication extends JobQueue.Job {
        private final byte[] masterKey;
        private final AudioJackReader.OnAuthCompleteListener listener;

        Authentication(byte[] masterKey, AudioJackReader.OnAuthCompleteListener listener) {
            this.masterKey = masterKey;
            this.listener = listener;
        }

        @Override
        void run() {
            finish(keys.authenticate(waitingLink(AUTHENTICATION_MILLIS), masterKey));
        }

        @Override
        void drop() {
            finish(AudioJackReader.AUTH_ERROR_TIMEOUT);
        }

        private void finish(int errorCode) {
            Bytes.wipe(masterKey);
            dispatcher.completeAuthentication(listener, errorCode);
        }
    }

    private final class Blocking<T> extends JobQueue.Job {
        private final FutureTask<Outcome<T>> task;

        Blocking(int timeoutMillis, Operation<T> operation) {
            task = new FutureTask<>(() -> Outcome.of(operation, waitingLink(timeoutMillis)));
        }

        @Override
        void run() {
            task.run();
        }

        @Override
        void drop() {
            task.cancel(false);
        }

        /** An interrupt ends the call and is cleared, as in ACS's library. */
        Outcome<T> await() {
            try {
                return task.get();
            } catch (InterruptedException interrupted) {
                task.cancel(true);
                return Outcome.failed(new CommunicationTimeoutException("The thread was interrupted", interrupted));
            } catch (CancellationException dropped) {
                return Outcome.failed(new ReaderNotStartedException("The reader was stopped, and nothing was sent"));
            } catch (ExecutionException thrown) {
                return Outcome.failed(new CommunicationErrorException(thrown.getCause()));
            }
        }
    }
}
