package com.acs.audiojack;

import android.Manifest;
import android.content.Context;
import android.content.pm.PackageManager;
import android.media.AudioManager;
import org.acrkit.AcrException;
import org.acrkit.AudioReader;
import org.acrkit.Status;
import org.acrkit.android.AudioJack;
import org.acrkit.audiojack.ContextProvider;

/** The phone on a device: acrkit's audio driver, which plays only while the sound goes to a headset. */
final class AndroidPhone implements Phone {
    private final AudioManager manager;

    AndroidPhone(AudioManager manager) {
        if (manager == null) {
            throw new IllegalArgumentException("The audio manager is null");
        }
        this.manager = manager;
    }

    @Override
    public AudioReader open() throws AcrException {
        Context context = ContextProvider.findApplication();
        if (context.checkSelfPermission(Manifest.permission.RECORD_AUDIO) != PackageManager.PERMISSION_GRANTED) {
            throw AcrException.of(Status.PERMISSION, "The app lacks the RECORD_AUDIO permission, and the reader "
                    + "answers through the microphone; ask for it with requestPermissions before start()");
        }
        return AudioJack.open(context);
    }

    @Override
    public int getVolume() {
        return manager.getStreamVolume(AudioManager.STREAM_MUSIC);
    }
}
