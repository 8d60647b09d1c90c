package org.acrkit.rig;

import android.media.AudioDeviceInfo;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.shadow.api.Shadow;

/** An audio device of any type and direction, on any API level. */
@Implements(AudioDeviceInfo.class)
public class DeviceShadow {
    private int type;
    private boolean isOutput;

    static AudioDeviceInfo create(int type, boolean isOutput) {
        AudioDeviceInfo device = Shadow.newInstanceOf(AudioDeviceInfo.class);
        DeviceShadow shadow = Shadow.extract(device);
        shadow.type = type;
        shadow.isOutput = isOutput;
        return device;
    }

    @Implementation
    protected int getType() {
        return type;
    }

    @Implementation
    protected int getId() {
        return 2 * type + (isOutput ? 1 : 0);
    }

    @Implementation
    protected boolean isSink() {
        return isOutput;
    }

    @Implementation
    protected boolean isSource() {
        return !isOutput;
    }

    @Implementation
    protected int[] getChannelCounts() {
        return new int[] {isOutput ? 2 : 1};
    }

    @Implementation
    @Override
    public boolean equals(Object other) {
        return other instanceof AudioDeviceInfo && ((AudioDeviceInfo) other).getId() == getId();
    }

    @Implementation
    @Override
    public int hashCode() {
        return getId();
    }
}
