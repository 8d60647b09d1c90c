package com.acs.audiojack;

import java.security.GeneralSecurityException;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** AES and two-key TDES from the platform, as the core exports no bare cipher. All is CBC from an IV of zeros. */
final class Ciphers {
    static final int KEY_SIZE = 16;
    static final int AES_BLOCK = 16;
    static final int DES_BLOCK = 8;

    private Ciphers() {
    }

    static byte[] aesEncrypt(byte[] key, byte[] blocks) {
        return run("AES", Cipher.ENCRYPT_MODE, key, blocks);
    }

    static byte[] aesDecrypt(byte[] key, byte[] blocks) {
        return run("AES", Cipher.DECRYPT_MODE, key, blocks);
    }

    static byte[] tdesEncrypt(byte[] key, byte[] blocks) {
        return tdes(key, DES_BLOCK, blocks);
    }

    /** Single DES under the key's left half. */
    static byte[] desEncrypt(byte[] key, byte[] blocks) {
        return tdes(key, 0, blocks);
    }

    private static byte[] tdes(byte[] key, int middleKeyAt, byte[] blocks) {
        byte[] threeKeys = Arrays.copyOf(key, 3 * DES_BLOCK);
        System.arraycopy(key, middleKeyAt, threeKeys, DES_BLOCK, DES_BLOCK);
        System.arraycopy(key, 0, threeKeys, 2 * DES_BLOCK, DES_BLOCK);
        try {
            return run("DESede", Cipher.ENCRYPT_MODE, threeKeys, blocks);
        } finally {
            Bytes.wipe(threeKeys);
        }
    }

    private static byte[] run(String algorithm, int mode, byte[] key, byte[] blocks) {
        try {
            Cipher cipher = Cipher.getInstance(algorithm + "/CBC/NoPadding");
            cipher.init(mode, new SecretKeySpec(key, algorithm), new IvParameterSpec(new byte[cipher.getBlockSize()]));
            return cipher.doFinal(blocks);
        } catch (GeneralSecurityException missing) {
            throw new IllegalStateException("This platform cannot run " + algorithm, missing);
        }
    }
}
