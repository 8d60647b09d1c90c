package com.acs.audiojack;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.acrkit.AcrException;
import org.acrkit.Keys;

/** The keys of TDES DUKPT (ANSI X9.24-1), one transaction after another. Keys have 16 bytes, and serial numbers 10. */
public class DukptReceiver {
    public static final int MAX_ENCRYPTION_COUNT = 0x1FFFFF;

    private static final int KSN_SIZE = 10;
    /** The counter is the low 21 bits of the four bytes that begin here. */
    private static final int COUNTER_AT = 6;
    private static final int MOST_ONE_BITS = 10;

    // A variant of a key has one byte inverted in each half.
    private static final int PIN_BYTE = 7;
    private static final int MAC_REQUEST_BYTE = 6;
    private static final int DATA_REQUEST_BYTE = 5;
    private static final int MAC_RESPONSE_BYTE = 4;
    private static final int DATA_RESPONSE_BYTE = 3;

    private byte[] serialNumber = new byte[KSN_SIZE];
    private byte[] initialKey;
    private int counter;

    /** It gives no key until {@link #loadInitialKey}. */
    public DukptReceiver() {
    }

    /** Names the reader. The counter in the serial number is ignored. */
    public void setKeySerialNumber(byte[] ksn) {
        serialNumber = Bytes.copyOfSize(ksn, KSN_SIZE, "key serial number");
    }

    /** The serial number with the current counter in it. */
    public byte[] getKeySerialNumber() {
        return withCounter(serialNumber, Math.min(counter, MAX_ENCRYPTION_COUNT));
    }

    /** Takes the reader's initial key, and sets the counter to 1. */
    public void loadInitialKey(byte[] key) {
        byte[] copy = Bytes.copyOfSize(key, Ciphers.KEY_SIZE, "initial key");
        Bytes.wipe(initialKey);
        initialKey = copy;
        counter = 1;
    }

    /** The counter of the next key. It is above {@link #MAX_ENCRYPTION_COUNT} once all keys have been given. */
    public int getEncryptionCounter() {
        return counter;
    }

    /** The counter in a serial number. */
    public static int getEncryptionCounter(byte[] ksn) {
        Bytes.requireSize(ksn, KSN_SIZE, "key serial number");
        return ByteBuffer.wrap(ksn).getInt(COUNTER_AT) & MAX_ENCRYPTION_COUNT;
    }

    /** Returns the current counter's key, and then advances. Null before an initial key, and after the last key. */
    public byte[] getKey() {
        if (initialKey == null || counter > MAX_ENCRYPTION_COUNT) {
            return null;
        }
        try {
            byte[] key = Keys.deriveKey(initialKey, getKeySerialNumber(), Keys.Variant.TRANSACTION);
            counter += Integer.bitCount(counter) < MOST_ONE_BITS ? 1 : Integer.lowestOneBit(counter);
            return key;
        } catch (AcrException failure) {
            throw new IllegalStateException(failure.getMessage(), failure);
        }
    }

    /** Whether both are serial numbers of the same reader, whatever their counters. */
    public static boolean compareKeySerialNumber(byte[] ksn1, byte[] ksn2) {
        return ksn1 != null && ksn2 != null && ksn1.length == KSN_SIZE && ksn2.length == KSN_SIZE
                && Arrays.equals(withCounter(ksn1, 0), withCounter(ksn2, 0));
    }

    /** The variant of a transaction's key that encrypts PIN blocks. */
    public static byte[] generatePinEncryptionKey(byte[] key) {
        return variant(key, PIN_BYTE);
    }

    /** The key of a swipe's MACs. */
    public static byte[] generateMacRequestKey(byte[] key) {
        return variant(key, MAC_REQUEST_BYTE);
    }

    /** The key of MACs on the way back. */
    public static byte[] generateMacResponseKey(byte[] key) {
        return variant(key, MAC_RESPONSE_BYTE);
    }

    /** The key of a swipe's tracks, which are in TDES CBC from an IV of zeros. */
    public static byte[] generateDataEncryptionRequestKey(byte[] key) {
        return encryptWithItself(variant(key, DATA_REQUEST_BYTE));
    }

    /** The key of data on the way back. */
    public static byte[] generateDataEncryptionResponseKey(byte[] key) {
        return encryptWithItself(variant(key, DATA_RESPONSE_BYTE));
    }

    /** The 8 bytes of the ANSI X9.19 MAC. The input is padded with zeros, and cannot be empty. */
    public static byte[] generateMac(byte[] key, byte[] input) {
        Bytes.requireSize(key, Ciphers.KEY_SIZE, "key");
        if (input == null || input.length == 0) {
            throw new IllegalArgumentException("The input of a MAC is null or empty");
        }
        // All blocks but the last are chained under single DES, and the last is encrypted under TDES.
        int lastAt = (input.length - 1) / Ciphers.DES_BLOCK * Ciphers.DES_BLOCK;
        byte[] head = Arrays.copyOf(input, lastAt);
        byte[] last = Arrays.copyOfRange(input, lastAt, lastAt + Ciphers.DES_BLOCK);
        if (lastAt > 0) {
            byte[] chain = Ciphers.desEncrypt(key, head);
            for (int i = 0; i < last.length; i++) {
                last[i] ^= chain[lastAt - Ciphers.DES_BLOCK + i];
            }
            Bytes.wipe(chain);
        }
        byte[] mac = Ciphers.tdesEncrypt(key, last);
        Bytes.wipe(head, last);
        return mac;
    }

    private static byte[] withCounter(byte[] ksn, int count) {
        ByteBuffer copy = ByteBuffer.wrap(ksn.clone());
        return copy.putInt(COUNTER_AT, copy.getInt(COUNTER_AT) & ~MAX_ENCRYPTION_COUNT | count).array();
    }

    private static byte[] variant(byte[] key, int inverted) {
        byte[] variant = Bytes.copyOfSize(key, Ciphers.KEY_SIZE, "key");
        variant[inverted] ^= (byte) 0xFF;
        variant[Ciphers.DES_BLOCK + inverted] ^= (byte) 0xFF;
        return variant;
    }

    private static byte[] encryptWithItself(byte[] key) {
        byte[] left = Arrays.copyOf(key, Ciphers.DES_BLOCK);
        byte[] right = Arrays.copyOfRange(key, Ciphers.DES_BLOCK, Ciphers.KEY_SIZE);
        byte[] encrypted = Bytes.joinAndWipe(Ciphers.tdesEncrypt(key, left), Ciphers.tdesEncrypt(key, right));
        Bytes.wipe(key, left, right);
        return encrypted;
    }
}
