package org.acrkit;

import androidx.annotation.Nullable;

/** The keys to decrypt swipes with, of 16 bytes each. The factory key is tried only if none is given. */
public final class SwipeKeys {
    private byte[] aesKey;
    private byte[] bdk;
    private byte[] ipek;
    private boolean acceptBadMac;
    private boolean forbidFactoryKey;
    private boolean given;

    /** For readers with DUKPT off. */
    public SwipeKeys aesKey(@Nullable byte[] key) {
        aesKey = key;
        return given();
    }

    /** For DUKPT: the base derivation key of any number of readers. */
    public SwipeKeys bdk(@Nullable byte[] key) {
        bdk = key;
        return given();
    }

    /** For DUKPT, in place of the BDK: the initial key of one reader. */
    public SwipeKeys ipek(@Nullable byte[] key) {
        ipek = key;
        return given();
    }

    /** Gives the text of a track that fails its MAC too, in the state {@link Track.State#BAD_MAC}. */
    public SwipeKeys acceptBadMac(boolean accept) {
        acceptBadMac = accept;
        return this;
    }

    /** Refuses a swipe under the factory key with {@link Status#NO_KEY}, even if that is the AES key. For servers. */
    public SwipeKeys forbidFactoryKey(boolean forbid) {
        forbidFactoryKey = forbid;
        return this;
    }

    int decrypt(Native call, byte[] frame) {
        // A key that the app failed to load must not turn into the published one, under which anyone can forge.
        if (given && aesKey == null && bdk == null && ipek == null) {
            return Status.NO_KEY.getCode();
        }
        return call.swipeDecrypt(frame, aesKey, bdk, ipek, acceptBadMac, forbidFactoryKey);
    }

    private SwipeKeys given() {
        given = true;
        return this;
    }
}
