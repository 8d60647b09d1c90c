package org.acrkit.rig;

import android.media.AudioDeviceInfo;
import android.media.AudioTrack;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.annotation.RealObject;
import org.robolectric.shadows.ShadowAudioTrack;

/** Plays an AudioTrack into the {@link Jack}. Robolectric's own shadow neither takes shorts nor blocks. */
@Implements(AudioTrack.class)
public class TrackShadow extends ShadowAudioTrack {
    @RealObject
    private AudioTrack track;
    private final Jack jack = Jack.current;
    /** Android may release a stream a second time, when it is finalized. */
    private volatile boolean open;

    @Implementation
    protected void native_start() {
        jack.track = track;
        open = true;
        jack.openStreams.incrementAndGet();
    }

    @Implementation
    protected void native_release() {
        if (open) {
            open = false;
            jack.openStreams.decrementAndGet();
        }
    }

    /** It waits for the recorder, so that a busy machine does not lengthen the reader's delay. */
    @Implementation
    protected int native_write_short(short[] data, int offset, int size, int format, boolean blocking) {
        do {
            LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(size / 2) / Jack.RATE / Jack.SPEED);
            if (track.getPlayState() != AudioTrack.PLAYSTATE_PLAYING) {
                return 0;
            }
        } while (jack.heard.size() > 2);
        jack.play(Arrays.copyOfRange(data, offset, offset + size));
        return size;
    }

    @Implementation
    @Override
    protected AudioDeviceInfo getRoutedDevice() {
        return jack.route;
    }
}
