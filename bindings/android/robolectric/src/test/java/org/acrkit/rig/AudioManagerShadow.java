package org.acrkit.rig;

import android.media.AudioDeviceCallback;
import android.media.AudioDeviceInfo;
import android.media.AudioManager;
import android.os.Handler;
import java.util.HashMap;
import java.util.Map;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.shadows.ShadowAudioManager;

/** Gives news of devices on the handler's thread, as Android does. Robolectric's own shadow ignores the handler. */
@Implements(AudioManager.class)
public class AudioManagerShadow extends ShadowAudioManager {
    private final Map<AudioDeviceCallback, AudioDeviceCallback> forwarders = new HashMap<>();

    @Implementation
    @Override
    protected synchronized void registerAudioDeviceCallback(AudioDeviceCallback callback, Handler handler) {
        forwarders.put(callback, new AudioDeviceCallback() {
            @Override
            public void onAudioDevicesAdded(AudioDeviceInfo[] added) {
                handler.post(() -> callback.onAudioDevicesAdded(added));
            }

            @Override
            public void onAudioDevicesRemoved(AudioDeviceInfo[] removed) {
                handler.post(() -> callback.onAudioDevicesRemoved(removed));
            }
        });
        super.registerAudioDeviceCallback(forwarders.get(callback), handler);
    }

    @Implementation
    @Override
    protected synchronized void unregisterAudioDeviceCallback(AudioDeviceCallback callback) {
        super.unregisterAudioDeviceCallback(forwarders.remove(callback));
    }
}
