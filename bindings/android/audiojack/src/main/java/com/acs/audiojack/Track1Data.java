package com.acs.audiojack;

/** The fields of track 1 of a bank card. Nothing is validated, and a field that the track does not reach is empty. */
@SuppressWarnings("this-escape")
public class Track1Data {
    private static final byte JIS2_SENTINEL = (byte) 0xFF;

    private String track1String;
    private String jis2Data;
    private String name;
    private String primaryAccountNumber;
    private String expirationDate;
    private String serviceCode;
    private String discretionaryData;

    /** Makes an empty one. */
    public Track1Data() {
        parse("");
    }

    /** Parses a decrypted track with one byte to a character. */
    public Track1Data(byte[] buffer) {
        fromByteArray(buffer);
    }

    /** Parses a part of the buffer. */
    public Track1Data(byte[] buffer, int offset, int count) {
        fromByteArray(buffer, offset, count);
    }

    /** Parses a track as text. After null or empty text, every field is null. */
    public Track1Data(String text) {
        fromString(text);
    }

    /** Parses a decrypted track with one byte to a character. */
    public void fromByteArray(byte[] buffer) {
        fromByteArray(buffer, 0, buffer == null ? 0 : buffer.length);
    }

    /** Parses a part of the buffer. An empty or bad range changes nothing. */
    public void fromByteArray(byte[] buffer, int offset, int count) {
        if (!Bytes.holds(buffer, offset, count) || count == 0) {
            return;
        }
        parse(TrackCursor.characters(buffer, offset, count, 0x3F, ' '));
        if (buffer[offset] == JIS2_SENTINEL) {
            int length = 0;
            while (1 + length < count && buffer[offset + 1 + length] != JIS2_SENTINEL) {
                length++;
            }
            jis2Data = TrackCursor.characters(buffer, offset + 1, length, 0x7F, '\0');
        }
    }

    /** Parses a track as text. Null or empty text changes nothing. */
    public void fromString(String text) {
        if (text != null && !text.isEmpty()) {
            parse(text);
        }
    }

    /** The whole input, with the sentinels and whatever follows them. */
    public String getTrack1String() {
        return track1String;
    }

    /** The Japanese JIS II track that came in place of track 1, or else empty. */
    public String getJis2Data() {
        return jis2Data;
    }

    /** With its padding. */
    public String getName() {
        return name;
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
        track1String = text;
        jis2Data = "";
        TrackCursor cursor = new TrackCursor(text);
        cursor.takeUpTo('%');
        cursor.take(1); // the format code
        primaryAccountNumber = cursor.takeUpTo('^');
        name = cursor.takeUpTo('^');
        expirationDate = cursor.take(4);
        serviceCode = cursor.take(3);
        discretionaryData = cursor.takeUpTo('?');
    }
}
