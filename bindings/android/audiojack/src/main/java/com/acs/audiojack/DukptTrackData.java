package com.acs.audiojack;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** A swipe under DUKPT. The reader's track data options say which fields it has; see {@link DukptReceiver}. */
@SuppressWarnings("this-escape")
public class DukptTrackData extends TrackData {
    private static final int TRACK1_DATA_SIZE = 80;
    private static final int TRACK2_DATA_SIZE = 48;
    private static final int MAC_SIZE = 4;
    private static final int KSN_SIZE = 10;
    /** The options, a separator, the battery, two lengths and the KSN. */
    private static final int FIXED_SIZE = 5 + KSN_SIZE;

    private byte[] track1Data;
    private byte[] track2Data;
    private byte[] track1Mac;
    private byte[] track2Mac;
    private byte[] keySerialNumber;
    private String track1MaskedData = "";
    private String track2MaskedData = "";

    /** Makes an empty one. */
    public DukptTrackData() {
    }

    /** Parses a whole frame, from its start byte. */
    public DukptTrackData(byte[] buffer) {
        fromByteArray(buffer);
    }

    /** Parses a part of the buffer. */
    public DukptTrackData(byte[] buffer, int offset, int count) {
        fromByteArray(buffer, offset, count);
    }

    @Override
    public void fromByteArray(byte[] buffer) {
        super.fromByteArray(buffer);
    }

    @Override
    public void fromByteArray(byte[] buffer, int offset, int count) {
        ByteBuffer payload = Frames.payload(buffer, offset, count);
        int available = payload.remaining();
        int options = available > 0 ? payload.get() : 0;
        boolean encrypted1 = (options & AudioJackReader.TRACK_DATA_OPTION_ENCRYPTED_TRACK1) != 0;
        boolean encrypted2 = (options & AudioJackReader.TRACK_DATA_OPTION_ENCRYPTED_TRACK2) != 0;
        int masked1Size = sizeIf(options & AudioJackReader.TRACK_DATA_OPTION_MASKED_TRACK1, TRACK1_SIZE);
        int masked2Size = sizeIf(options & AudioJackReader.TRACK_DATA_OPTION_MASKED_TRACK2, TRACK2_SIZE);
        if (available < FIXED_SIZE + encryptedSize(encrypted1, encrypted2) + masked1Size + masked2Size) {
            return;
        }
        track1Data = takeIf(encrypted1, payload, TRACK1_DATA_SIZE);
        track1Mac = takeIf(encrypted1, payload, MAC_SIZE);
        track2Data = takeIf(encrypted2, payload, TRACK2_DATA_SIZE);
        track2Mac = takeIf(encrypted2, payload, MAC_SIZE);
        payload.get(); // the separator
        mBatteryStatus = payload.get() & 0xFF;
        takeTrack1Length(payload.get());
        track1MaskedData = text(Bytes.take(payload, masked1Size), mTrack1Length);
        takeTrack2Length(payload.get());
        track2MaskedData = text(Bytes.take(payload, masked2Size), mTrack2Length);
        keySerialNumber = Bytes.take(payload, KSN_SIZE);
    }

    /** 80 encrypted bytes, or null if they were not sent. */
    public byte[] getTrack1Data() {
        return track1Data;
    }

    /** 48 encrypted bytes, or null if they were not sent. */
    public byte[] getTrack2Data() {
        return track2Data;
    }

    /** The first 4 bytes of the MAC of the decrypted track, or null. */
    public byte[] getTrack1Mac() {
        return track1Mac;
    }

    /** The first 4 bytes of the MAC of the decrypted track, or null. */
    public byte[] getTrack2Mac() {
        return track2Mac;
    }

    /** 10 bytes; null in an empty object. */
    public byte[] getKeySerialNumber() {
        return keySerialNumber;
    }

    /** Empty if it was not sent. */
    public String getTrack1MaskedData() {
        return track1MaskedData;
    }

    /** Empty if it was not sent. */
    public String getTrack2MaskedData() {
        return track2MaskedData;
    }

    private static int sizeIf(int optionBit, int size) {
        return optionBit != 0 ? size : 0;
    }

    private static int encryptedSize(boolean track1, boolean track2) {
        return (track1 ? TRACK1_DATA_SIZE + MAC_SIZE : 0) + (track2 ? TRACK2_DATA_SIZE + MAC_SIZE : 0);
    }

    private static byte[] takeIf(boolean sent, ByteBuffer payload, int size) {
        return sent ? Bytes.take(payload, size) : null;
    }

    private static String text(byte[] field, int length) {
        return new String(field, 0, Math.min(length, field.length), StandardCharsets.US_ASCII);
    }
}
