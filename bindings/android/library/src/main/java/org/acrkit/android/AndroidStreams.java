package org.acrkit.android;

import android.annotation.TargetApi;
import android.media.AudioAttributes;
import android.media.AudioDeviceInfo;
import android.media.AudioFormat;
import android.media.AudioManager;
import android.media.AudioTrack;
import android.os.Build;
import android.os.Process;
import org.acrkit.AcrException;
import org.acrkit.Status;

/** An AudioTrack on the headset, with its microphone. */
final class AndroidStreams implements AudioPlatform.Streams {
    private static final int ENCODING = AudioFormat.ENCODING_PCM_16BIT;
    private static final int SAMPLE_BYTES = 2;

    /** It rides out a pause of the Java threads, and adds as much delay. */
    private static final int BUFFER_MILLIS = 80;

    private final AndroidMicrophone microphone;
    private final int outputType;
    private AudioTrack track;

    private AndroidStreams(AndroidMicrophone microphone, int outputType) {
        this.microphone = microphone;
        this.outputType = outputType;
    }

    /** The streams own the microphone from now on, even if this fails. */
    static AndroidStreams open(int rate, AndroidMicrophone microphone, AudioDeviceInfo output) throws AcrException {
        AndroidStreams streams = new AndroidStreams(microphone, output.getType());
        boolean started = false;
        try {
            streams.startTrack(rate, output);
            started = true;
            return streams;
        } finally {
            if (!started) {
                streams.release();
            }
        }
    }

    static AudioAttributes attributes() {
        AudioAttributes.Builder builder = new AudioAttributes.Builder().setUsage(AudioAttributes.USAGE_MEDIA);
        if (Build.VERSION.SDK_INT >= Build.VERSION_CODES.Q) {
            forbidCapture(builder);
        }
        if (Build.VERSION.SDK_INT >= Build.VERSION_CODES.S_V2) {
            forbidSpatialAudio(builder);
        }
        return builder.build();
    }

    @Override
    public void enterAudioThread() {
        try {
            Process.setThreadPriority(Process.THREAD_PRIORITY_URGENT_AUDIO);
        } catch (SecurityException ignored) {
            // A device may refuse an app this priority; the buffers then have to do.
        }
    }

    @Override
    public int read(short[] samples) {
        return microphone.read(samples);
    }

    @Override
    public int write(short[] stereo) {
        return track.write(stereo, 0, stereo.length);
    }

    /** A preferred device is only a wish. */
    @Override
    public boolean isOnHeadset() {
        AudioDeviceInfo output = track.getRoutedDevice();
        return output != null && output.getType() == outputType && microphone.isOnHeadset();
    }

    @Override
    public boolean isMicrophoneTaken() {
        return microphone.isMicrophoneTaken();
    }

    /** AudioTrack.stop() would play the buffer out. */
    @Override
    public void halt() {
        track.setVolume(0);
        track.pause();
        track.flush();
        microphone.stop();
    }

    @Override
    public void release() {
        if (track != null) {
            track.release();
        }
        microphone.release();
    }

    private void startTrack(int rate, AudioDeviceInfo output) throws AcrException {
        int least = AudioTrack.getMinBufferSize(rate, AudioFormat.CHANNEL_OUT_STEREO, ENCODING);
        AudioFormat format = new AudioFormat.Builder()
                .setSampleRate(rate)
                .setChannelMask(AudioFormat.CHANNEL_OUT_STEREO)
                .setEncoding(ENCODING)
                .build();
        int bufferBytes = Math.max(least, rate * BUFFER_MILLIS / 1000 * 2 * SAMPLE_BYTES);
        track = new AudioTrack(attributes(), format, bufferBytes, AudioTrack.MODE_STREAM,
                AudioManager.AUDIO_SESSION_ID_GENERATE);
        if (track.getState() != AudioTrack.STATE_INITIALIZED) {
            throw AcrException.of(Status.AUDIO_STOPPED, "Android cannot play at " + rate + " Hz");
        }
        track.setPreferredDevice(output);
        track.play();
    }

    /** Commands carry PINs and card keys, which a screen recorder must not hear. */
    @TargetApi(Build.VERSION_CODES.Q)
    private static void forbidCapture(AudioAttributes.Builder builder) {
        builder.setAllowedCapturePolicy(AudioAttributes.ALLOW_CAPTURE_BY_NONE);
    }

    /** Spatial audio mixes the channels, and the reader needs its data on one and its wake tone on the other. */
    @TargetApi(Build.VERSION_CODES.S_V2)
    private static void forbidSpatialAudio(AudioAttributes.Builder builder) {
        builder.setSpatializationBehavior(AudioAttributes.SPATIALIZATION_BEHAVIOR_NEVER);
    }
}
