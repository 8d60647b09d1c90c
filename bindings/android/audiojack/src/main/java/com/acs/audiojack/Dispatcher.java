package com.acs.audiojack;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Calls the app's listeners, each time on a new thread. Apps expect their callbacks in order, and also block in them
 * for seconds. So a callback begins when the one before it has returned, or else has had its head start.
 */
final class Dispatcher {
    private static final long HEAD_START_MILLIS = 250;

    /** One call of a listener. */
    private interface Call<L> {
        void on(L listener);
    }

    private final AudioJackReader reader;
    private final Listeners listeners;
    /** Keeps the order. Its thread ends when it has been idle for a while. */
    private final ScheduledThreadPoolExecutor turns =
            new ScheduledThreadPoolExecutor(1, task -> new Thread(task, "acrkit audiojack dispatch"));

    Dispatcher(AudioJackReader reader, Listeners listeners) {
        this.reader = reader;
        this.listeners = listeners;
        turns.setKeepAliveTime(1, TimeUnit.SECONDS);
        turns.allowCoreThreadTimeOut(true);
    }

    /** Passes on a message of the reader, whether or not it was asked for. The caller may then wipe its array. */
    void hear(byte[] message) {
        byte[] frame = Frames.fromReader(message);
        turns.execute(() -> {
            AudioJackReader.OnRawDataAvailableListener rawListener = listeners.rawDataAvailable;
            if (rawListener != null) {
                byte[] raw = frame.clone();
                tell(rawListener, to -> to.onRawDataAvailable(reader, raw));
            }
            route(frame);
            Bytes.wipe(frame);
        });
    }

    /** The listener is null for the registered one. */
    void completeReset(AudioJackReader.OnResetCompleteListener listener, long delayMillis) {
        turns.schedule(() -> tell(listener != null ? listener : listeners.resetComplete,
                to -> to.onResetComplete(reader)), delayMillis, TimeUnit.MILLISECONDS);
    }

    /** The listener is null for the registered one. */
    void completeAuthentication(AudioJackReader.OnAuthCompleteListener listener, int errorCode) {
        turns.execute(() -> tell(listener != null ? listener : listeners.authComplete,
                to -> to.onAuthComplete(reader, errorCode)));
    }

    private void route(byte[] frame) {
        byte[] message = Frames.message(frame);
        int type = Messages.type(message);
        if (message.length > shortestPayload(type)) {
            routeByType(type, frame, Arrays.copyOfRange(message, 1, message.length));
        }
        Bytes.wipe(message);
    }

    private static int shortestPayload(int type) {
        switch (type) {
            case Messages.GOT_FIRMWARE:
            case Messages.GOT_DUKPT_OPTION:
            case Messages.GOT_PICC_ATR:
            case Messages.GOT_PICC_RESPONSE:
                return 1;
            case Messages.GOT_AES_SWIPE:
                return AesTrackData.PAYLOAD_SIZE;
            case Messages.GOT_CUSTOM_ID:
                return Messages.CUSTOM_ID_SIZE;
            case Messages.GOT_DEVICE_ID:
                return Messages.DEVICE_ID_SIZE;
            case Messages.GOT_TRACK_OPTIONS:
                return Messages.TRACK_OPTIONS_SIZE;
            default:
                return 0;
        }
    }

    private void routeByType(int type, byte[] frame, byte[] payload) {
        switch (type) {
            case Messages.GOT_RESULT:
                Result result = new Result(frame);
                tell(listeners.resultAvailable, to -> to.onResultAvailable(reader, result));
                break;
            case Messages.GOT_STATUS:
                Status status = new Status(frame);
                tell(listeners.statusAvailable, to -> to.onStatusAvailable(reader, status));
                break;
            case Messages.GOT_FIRMWARE:
                String version = new String(payload, StandardCharsets.US_ASCII).trim();
                tell(listeners.firmwareVersionAvailable, to -> to.onFirmwareVersionAvailable(reader, version));
                break;
            case Messages.GOT_CUSTOM_ID:
                byte[] customId = Arrays.copyOf(payload, Messages.CUSTOM_ID_SIZE);
                tell(listeners.customIdAvailable, to -> to.onCustomIdAvailable(reader, customId));
                break;
            case Messages.GOT_DEVICE_ID:
                byte[] deviceId = Arrays.copyOf(payload, Messages.DEVICE_ID_SIZE);
                tell(listeners.deviceIdAvailable, to -> to.onDeviceIdAvailable(reader, deviceId));
                break;
            case Messages.GOT_DUKPT_OPTION:
                tell(listeners.dukptOptionAvailable, to -> to.onDukptOptionAvailable(reader, payload[0] != 0));
                break;
            case Messages.GOT_TRACK_OPTIONS:
                tell(listeners.trackDataOptionAvailable, to -> to.onTrackDataOptionAvailable(reader, bits(payload)));
                break;
            case Messages.GOT_PICC_ATR:
                tell(listeners.piccAtrAvailable, to -> to.onPiccAtrAvailable(reader, payload));
                break;
            case Messages.GOT_PICC_RESPONSE:
                tell(listeners.piccResponseApduAvailable, to -> to.onPiccResponseApduAvailable(reader, payload));
                break;
            case Messages.GOT_SWIPE_NOTICE:
                tell(listeners.trackDataNotification, to -> to.onTrackDataNotification(reader));
                break;
            case Messages.GOT_AES_SWIPE:
            case Messages.GOT_DUKPT_SWIPE:
                TrackData swipe = type == Messages.GOT_AES_SWIPE ? new AesTrackData(frame) : new DukptTrackData(frame);
                tell(listeners.trackDataAvailable, to -> to.onTrackDataAvailable(reader, swipe));
                break;
            default:
                Bytes.wipe(payload); // it has no listener but the raw one
        }
    }

    /** The reader sends a byte for each track data option. */
    private static int bits(byte[] flags) {
        int bits = 0;
        for (int i = 0; i < Messages.TRACK_OPTIONS_SIZE; i++) {
            bits |= flags[i] != 0 ? 1 << i : 0;
        }
        return bits;
    }

    /** What the listener throws goes to the thread's handler, as with ACS's library, and so to a crash reporter. */
    private <L> void tell(L listener, Call<L> call) {
        if (listener == null) {
            return;
        }
        CountDownLatch begun = new CountDownLatch(1);
        Thread thread = new Thread(() -> {
            begun.countDown();
            call.on(listener);
        }, "acrkit audiojack listener");
        thread.start();
        try {
            begun.await();
            thread.join(HEAD_START_MILLIS);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
