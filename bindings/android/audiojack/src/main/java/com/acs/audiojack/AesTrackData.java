package com.acs.audiojack;

import java.nio.ByteBuffer;

/** A swipe under the reader's fixed AES key. */
@SuppressWarnings("this-escape")
public class AesTrackData extends TrackData {
    /** The encrypted block, a separator, the battery and two lengths. */
    static final int PAYLOAD_SIZE = 132;

    private static final int BLOCK_SIZE = 128;

    private byte[] trackData;

    /** Makes an empty one. */
    public AesTrackData() {
    }

    /** Parses a whole frame, from its start byte. */
    public AesTrackData(byte[] buffer) {
        fromByteArray(buffer);
    }

    /** Parses a part of the buffer. */
    public AesTrackData(byte[] buffer, int offset, int count) {
        fromByteArray(buffer, offset, count);
    }

    @Override
    public void fromByteArray(byte[] buffer) {
        super.fromByteArray(buffer);
    }

    @Override
    public void fromByteArray(byte[] buffer, int offset, int count) {
        ByteBuffer payload = Frames.payload(buffer, offset, count);
        if (payload.remaining() < PAYLOAD_SIZE) {
            return;
        }
        trackData = Bytes.take(payload, BLOCK_SIZE);
        payload.get(); // the separator
        mBatteryStatus = payload.get() & 0xFF;
        takeTrack1Length(payload.get());
        takeTrack2Length(payload.get());
    }

    /** The 128 encrypted bytes, or null. Once decrypted, they have track 1 at offset 0 and track 2 at offset 79. */
    public byte[] getTrackData() {
        return trackData;
    }
}
