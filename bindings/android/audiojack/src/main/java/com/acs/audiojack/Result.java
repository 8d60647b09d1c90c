package com.acs.audiojack;

import java.nio.ByteBuffer;

/** The reader's answer to a request that returns no data, or its report of an error. */
@SuppressWarnings("this-escape")
public class Result {
    public static final int ERROR_SUCCESS = 0x00;
    public static final int ERROR_INVALID_COMMAND = 0xFF;
    public static final int ERROR_INVALID_PARAMETER = 0xFE;
    public static final int ERROR_INVALID_CHECKSUM = 0xFD;
    public static final int ERROR_INVALID_START_BYTE = 0xFC;
    public static final int ERROR_UNKNOWN = 0xFB;
    public static final int ERROR_DUKPT_OPERATION_CEASED = 0xFA;
    public static final int ERROR_DUKPT_DATA_CORRUPTED = 0xF9;
    public static final int ERROR_FLASH_DATA_CORRUPTED = 0xF8;
    public static final int ERROR_VERIFICATION_FAILED = 0xF7;
    public static final int ERROR_PICC_NO_CARD = 0xF6;

    private int errorCode;

    /** Makes an empty one. */
    public Result() {
    }

    /** Parses a whole frame, from its start byte. */
    public Result(byte[] buffer) {
        fromByteArray(buffer);
    }

    /** Parses a part of the buffer. */
    public Result(byte[] buffer, int offset, int count) {
        fromByteArray(buffer, offset, count);
    }

    /** Parses a whole frame, from its start byte. */
    public void fromByteArray(byte[] buffer) {
        fromByteArray(buffer, 0, buffer == null ? 0 : buffer.length);
    }

    /** Parses a part of the buffer. One that is too short changes nothing. */
    public void fromByteArray(byte[] buffer, int offset, int count) {
        ByteBuffer payload = Frames.payload(buffer, offset, count);
        if (payload.hasRemaining()) {
            errorCode = payload.get() & 0xFF;
        }
    }

    /** One of the {@code ERROR_} constants. */
    public int getErrorCode() {
        return errorCode;
    }
}
