package org.acrkit.android;

import android.annotation.SuppressLint;
import android.annotation.TargetApi;
import android.media.AudioDeviceInfo;
import android.media.AudioFormat;
import android.media.AudioRecord;
import android.media.AudioRecordingConfiguration;
import android.os.Build;
import org.acrkit.AcrException;
import org.acrkit.Status;

/** A running AudioRecord on the headset's microphone. */
final class AndroidMicrophone implements AudioPlatform.MicrophoneWatch {
    private static final int ENCODING = AudioFormat.ENCODING_PCM_16BIT;
    private static final int SAMPLE_BYTES = 2;

    /** It rides out a pause of the Java threads, and adds no delay. */
    private static final int BUFFER_MILLIS = 500;

    private final AudioRecord record;
    private final int type;

    private AndroidMicrophone(AudioRecord record, int type) {
        this.record = record;
        this.type = type;
    }

    static AndroidMicrophone open(int rate, int source, AudioDeviceInfo input) throws AcrException {
        AudioRecord record = build(rate, source);
        boolean started = false;
        try {
            record.setPreferredDevice(input);
            record.startRecording();
            started = record.getRecordingState() == AudioRecord.RECORDSTATE_RECORDING;
        } finally {
            if (!started) {
                record.release();
            }
        }
        if (!started) { // before API 29, this is how Android says that the microphone is taken
            throw AcrException.of(Status.AUDIO_INTERRUPTED, AudioDriver.MICROPHONE_TAKEN);
        }
        return new AndroidMicrophone(record, input.getType());
    }

    int read(short[] samples) {
        return record.read(samples, 0, samples.length);
    }

    /** An unknown microphone is let pass, since it can hurt no one's ears. */
    boolean isOnHeadset() {
        AudioDeviceInfo input = record.getRoutedDevice();
        return input == null || input.getType() == type;
    }

    @Override
    public boolean isMicrophoneTaken() {
        return Build.VERSION.SDK_INT >= Build.VERSION_CODES.Q && isSilenced();
    }

    void stop() {
        record.stop();
    }

    @Override
    public void release() {
        record.release();
    }

    @SuppressLint("MissingPermission") // the driver has checked it
    private static AudioRecord build(int rate, int source) throws AcrException {
        int least = AudioRecord.getMinBufferSize(rate, AudioFormat.CHANNEL_IN_MONO, ENCODING);
        AudioFormat format = new AudioFormat.Builder()
                .setSampleRate(rate)
                .setChannelMask(AudioFormat.CHANNEL_IN_MONO)
                .setEncoding(ENCODING)
                .build();
        AudioRecord.Builder builder = new AudioRecord.Builder()
                .setAudioSource(source)
                .setAudioFormat(format)
                .setBufferSizeInBytes(Math.max(least, rate * BUFFER_MILLIS / 1000 * SAMPLE_BYTES));
        if (Build.VERSION.SDK_INT >= Build.VERSION_CODES.R) {
            forbidSharing(builder);
        }
        try {
            return builder.build();
        } catch (UnsupportedOperationException refused) {
            throw AcrException.of(Status.AUDIO_STOPPED, "Android cannot record at " + rate + " Hz");
        }
    }

    /** Answers carry card data, which an assistant that listens at the same time must not hear. */
    @TargetApi(Build.VERSION_CODES.R)
    private static void forbidSharing(AudioRecord.Builder builder) {
        builder.setPrivacySensitive(true);
    }

    @TargetApi(Build.VERSION_CODES.Q)
    private boolean isSilenced() {
        AudioRecordingConfiguration configuration = record.getActiveRecordingConfiguration();
        return configuration != null && configuration.isClientSilenced();
    }
}
