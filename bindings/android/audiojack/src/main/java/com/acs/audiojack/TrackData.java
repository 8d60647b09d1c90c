package com.acs.audiojack;

/** A swipe, still encrypted: an {@link AesTrackData} or a {@link DukptTrackData}. */
@SuppressWarnings("this-escape")
public abstract class TrackData {
    public static final int BATTERY_STATUS_LOW = 0;
    public static final int BATTERY_STATUS_FULL = 1;
    public static final int TRACK_ERROR_SUCCESS = 0x00;
    public static final int TRACK_ERROR_SS = 0x01;
    public static final int TRACK_ERROR_ES = 0x02;
    public static final int TRACK_ERROR_LRC = 0x04;
    public static final int TRACK_ERROR_PARITY = 0x08;

    static final int TRACK1_SIZE = 79;
    static final int TRACK2_SIZE = 40;

    protected int mBatteryStatus = -1;
    protected int mTrack1Length;
    protected int mTrack1ErrorCode;
    protected int mTrack2Length;
    protected int mTrack2ErrorCode;

    /** Makes an empty one. */
    public TrackData() {
    }

    /** Parses a whole frame, from its start byte. */
    public TrackData(byte[] buffer) {
        fromByteArray(buffer);
    }

    /** Parses a part of the buffer. */
    public TrackData(byte[] buffer, int offset, int count) {
        fromByteArray(buffer, offset, count);
    }

    /** Parses a whole frame, from its start byte. */
    public void fromByteArray(byte[] buffer) {
        fromByteArray(buffer, 0, buffer == null ? 0 : buffer.length);
    }

    /** Parses a part of the buffer. One that is too short changes nothing. */
    public abstract void fromByteArray(byte[] buffer, int offset, int count);

    /** One of the {@code BATTERY_STATUS_} constants, or -1 in an empty object. */
    public int getBatteryStatus() {
        return mBatteryStatus;
    }

    /** In characters; 79 after an error. */
    public int getTrack1Length() {
        return mTrack1Length;
    }

    /** 0, or 0x80 with the {@code TRACK_ERROR_} bits. */
    public int getTrack1ErrorCode() {
        return mTrack1ErrorCode;
    }

    /** In characters; 40 after an error. */
    public int getTrack2Length() {
        return mTrack2Length;
    }

    /** 0, or 0x80 with the {@code TRACK_ERROR_} bits. */
    public int getTrack2ErrorCode() {
        return mTrack2ErrorCode;
    }

    /** A length byte with its top bit set is an error code, and so is negative here. */
    void takeTrack1Length(byte length) {
        mTrack1Length = length < 0 ? TRACK1_SIZE : length;
        mTrack1ErrorCode = length < 0 ? length & 0xFF : TRACK_ERROR_SUCCESS;
    }

    void takeTrack2Length(byte length) {
        mTrack2Length = length < 0 ? TRACK2_SIZE : length;
        mTrack2ErrorCode = length < 0 ? length & 0xFF : TRACK_ERROR_SUCCESS;
    }
}
