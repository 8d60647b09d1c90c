package com.acs.audiojack;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** One of the six protected settings, in the clear. It is encrypted when its turn comes, under the session's key. */
final class Injection {
    private static final int KSN_SIZE = 10;
    private static final long DUKPT_ON = 0x00312410F459A67EL;
    private static final int TRACK_OPTION_ON = 0x5A;
    private static final int TRACK_OPTIONS_MARK = 0xF4863B87;

    private final int type;
    /** Each part is encrypted by itself. */
    private final byte[][] parts;

    private Injection(int type, byte[]... parts) {
        this.type = type;
        this.parts = parts;
    }

    static Injection masterKey(byte[] key) {
        return new Injection(Messages.ASK_SET_MASTER_KEY, withCheckValue(key, "master key"));
    }

    static Injection aesKey(byte[] key) {
        return new Injection(Messages.ASK_SET_AES_KEY, withCheckValue(key, "AES key"));
    }

    static Injection customId(byte[] id) {
        return new Injection(Messages.ASK_SET_CUSTOM_ID, withChecksum(id, Messages.CUSTOM_ID_SIZE, "custom ID"));
    }

    static Injection dukptOption(boolean on) {
        long word = on ? DUKPT_ON : Long.reverseBytes(DUKPT_ON);
        return new Injection(Messages.ASK_SET_DUKPT_OPTION, newBlock().putLong(word).array());
    }

    static Injection dukptKey(byte[] ksn, byte[] ipek) {
        return new Injection(Messages.ASK_INIT_DUKPT, withChecksum(ksn, KSN_SIZE, "key serial number"),
                withCheckValue(ipek, "initial key"));
    }

    static Injection trackOptions(int options) {
        ByteBuffer block = newBlock();
        for (int bit = 0; bit < Messages.TRACK_OPTIONS_SIZE; bit++) {
            block.put((byte) ((options >> bit & 1) != 0 ? TRACK_OPTION_ON : 0));
        }
        return new Injection(Messages.ASK_SET_TRACK_OPTIONS, block.putInt(TRACK_OPTIONS_MARK).array());
    }

    byte[] toMessage(byte[] sessionKey) {
        byte[] message = Messages.of(type);
        for (byte[] part : parts) {
            message = Bytes.joinAndWipe(message, Ciphers.aesEncrypt(sessionKey, part));
        }
        return message;
    }

    void wipe() {
        Bytes.wipe(parts);
    }

    private static ByteBuffer newBlock() {
        return ByteBuffer.allocate(Ciphers.AES_BLOCK);
    }

    private static byte[] withCheckValue(byte[] key, String name) {
        byte[] copy = Bytes.copyOfSize(key, Ciphers.KEY_SIZE, name);
        return Bytes.joinAndWipe(copy, Ciphers.aesEncrypt(copy, new byte[Ciphers.AES_BLOCK]));
    }

    private static byte[] withChecksum(byte[] value, int size, String name) {
        Bytes.requireSize(value, size, name);
        ByteBuffer block = ByteBuffer.wrap(Arrays.copyOf(value, Ciphers.AES_BLOCK));
        return block.putShort(size, Frames.checksum(value, 0, size)).array();
    }
}
