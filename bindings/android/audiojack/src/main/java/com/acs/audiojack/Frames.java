package com.acs.audiojack;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** The core deals in messages, and ACS's interface shows whole frames: a start byte, a length, a message and a CRC. */
final class Frames {
    private static final byte START = 0x23;
    private static final int HEADER_SIZE = 3;
    private static final int CHECKSUM_SIZE = 2;
    private static final int LONGEST_MESSAGE = 0xFFFF - CHECKSUM_SIZE;

    private Frames() {
    }

    static byte[] fromPhone(byte[] message) {
        return frame(message, ByteOrder.BIG_ENDIAN);
    }

    static byte[] fromReader(byte[] message) {
        return frame(message, ByteOrder.LITTLE_ENDIAN);
    }

    /** The message of a frame that is known to be sound. */
    static byte[] message(byte[] frame) {
        return Arrays.copyOfRange(frame, HEADER_SIZE, frame.length - CHECKSUM_SIZE);
    }

    /** The message is empty unless the bytes are exactly one sound frame from a phone. */
    static byte[] messageFromPhone(byte[] frame) {
        int length = frame == null ? 0 : frame.length - HEADER_SIZE - CHECKSUM_SIZE;
        if (length < 1 || length > LONGEST_MESSAGE) {
            return new byte[0];
        }
        byte[] message = message(frame);
        return Arrays.equals(fromPhone(message), frame) ? message : new byte[0];
    }

    /** All that follows the type of the frame in this range. It is empty if the range is bad or too short. */
    static ByteBuffer payload(byte[] buffer, int offset, int count) {
        int skipped = HEADER_SIZE + 1;
        if (!Bytes.holds(buffer, offset, count) || count < skipped) {
            return ByteBuffer.allocate(0);
        }
        return ByteBuffer.wrap(buffer, offset + skipped, count - skipped);
    }

    static boolean endsInChecksum(byte[] buffer, int offset, int count) {
        int covered = count - CHECKSUM_SIZE;
        return covered > 0 && checksum(buffer, offset, covered)
                == ByteBuffer.wrap(buffer).order(ByteOrder.LITTLE_ENDIAN).getShort(offset + covered);
    }

    static short checksum(byte[] buffer, int offset, int count) {
        CRC16 crc = new CRC16();
        crc.update(buffer, offset, count);
        return (short) crc.getValue();
    }

    private static byte[] frame(byte[] message, ByteOrder checksumOrder) {
        if (message.length > LONGEST_MESSAGE) {
            throw new IllegalArgumentException("A frame holds " + LONGEST_MESSAGE + " bytes, not " + message.length);
        }
        ByteBuffer frame = ByteBuffer.allocate(HEADER_SIZE + message.length + CHECKSUM_SIZE);
        frame.put(START).putShort((short) (message.length + CHECKSUM_SIZE)).put(message);
        return frame.order(checksumOrder).putShort(checksum(frame.array(), 0, frame.position())).array();
    }
}
