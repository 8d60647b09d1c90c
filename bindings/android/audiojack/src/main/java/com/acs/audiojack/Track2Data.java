package com.acs.audiojack;

/** The fields of track 2 of a bank card. Nothing is validated, and a field that the track does not reach is empty. */
@SuppressWarnings("this-escape")
public class Track2Data {
    private String track2String;
    private String primaryAccountNumber;
    private String expirationDate;
    private String serviceCode;
    private String discretionaryData;

    /** Makes an empty one. */
    public Track2Data() {
        parse("");
    }

    /** Parses a decrypted track with one byte to a character. */
    public Track2Data(byte[] buffer) {
        fromByteArray(buffer);
    }

    /** Parses a part of the buffer. */
    public Track2Data(byte[] buffer, int offset, int count) {
        fromByteArray(buffer, offset, count);
    }

    /** Parses a track as text. After null or empty text, every field is null. */
    public Track2Data(String text) {
        fromString(text);
    }

    /** Parses a decrypted track with one byte to a character. */
    public void fromByteArray(byte[] buffer) {
        fromByteArray(buffer, 0, buffer == null ? 0 : buffer.length);
    }

    /** Parses a part of the buffer. An empty or bad range changes nothing. */
    public void fromByteArray(byte[] buffer, int offset, int count) {
        if (Bytes.holds(buffer, offset, count) && count > 0) {
            parse(TrackCursor.characters(buffer, offset, count, 0x0F, '0'));
        }
    }

    /** Parses a track as text. Null or empty text changes nothing. */
    public void fromString(String text) {
        if (text != null && !text.isEmpty()) {
            parse(text);
        }
    }

    /** The whole input, with the sentinels and whatever follows them. */
    public String getTrack2String() {
        return track2String;
    }

    public String getPrimaryAccountNumber() {
        return primaryAccountNumber;
    }

    /** As YYMM. */
    public String getExpirationDate() {
        return expirationDate;
    }

    public String getServiceCode() {
        return serviceCode;
    }

    public String getDiscretionaryData() {
        return discretionaryData;
    }

    private void parse(String text) {
        track2String = text;
        TrackCursor cursor = new TrackCursor(text);
        cursor.takeUpTo(';');
        primaryAccountNumber = cursor.takeUpTo('=');
        expirationDate = cursor.take(4);
        serviceCode = cursor.take(3);
        discretionaryData = cursor.takeUpTo('?');
    }
}
