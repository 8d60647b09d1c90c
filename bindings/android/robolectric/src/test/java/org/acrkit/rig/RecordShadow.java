package org.acrkit.rig;

import android.media.AudioRecord;
import android.media.AudioRecordingConfiguration;
import java.util.concurrent.TimeUnit;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.annotation.RealObject;
import org.robolectric.shadow.api.Shadow;
import org.robolectric.util.ReflectionHelpers;

/** Feeds an AudioRecord from the {@link Jack}. */
@Implements(AudioRecord.class)
public class RecordShadow {
    private static final int LEAST_BUFFER_BYTES = 4096;

    @RealObject
    private AudioRecord record;
    private final Jack jack = Jack.current;
    /** Android may release a stream a second time, when it is finalized. */
    private volatile boolean open;

    @Implementation
    protected static int native_get_min_buff_size(int rate, int channels, int format) {
        return LEAST_BUFFER_BYTES;
    }

    @Implementation
    protected int native_start(int syncEvent, int session) throws InterruptedException {
        jack.recordsStarted.incrementAndGet();
        open = true;
        jack.openStreams.incrementAndGet();
        jack.audioServer.await();
        jack.heard.clear();
        jack.record = record;
        return AudioRecord.SUCCESS;
    }

    @Implementation
    protected void native_release() {
        if (open) {
            open = false;
            jack.openStreams.decrementAndGet();
        }
    }

    @Implementation
    protected int native_read_in_short_array(short[] into, int offset, int size, boolean blocking)
            throws InterruptedException {
        while (record.getRecordingState() == AudioRecord.RECORDSTATE_RECORDING) {
            short[] block = jack.heard.poll(5, TimeUnit.MILLISECONDS);
            if (block != null) {
                System.arraycopy(block, 0, into, offset, block.length);
                jack.noteRecorded();
                return block.length;
            }
        }
        return 0;
    }

    /** The return type is loose, because Android 6 lacks the class. */
    @Implementation(minSdk = 29, methodName = "getActiveRecordingConfiguration")
    protected Object getConfiguration() {
        Object configuration = Shadow.newInstanceOf(AudioRecordingConfiguration.class);
        ReflectionHelpers.setField(configuration, "mClientSilenced", jack.silenced);
        return configuration;
    }
}
