package org.acrkit;

/** For a server: TDES DUKPT (ANSI X9.24-1) and check values. Keys are 16 bytes, and key serial numbers 10. */
public final class Keys {
    /** Which of a transaction's keys is meant. */
    public enum Variant {
        TRANSACTION, PIN, MAC_REQUEST, MAC_RESPONSE, DATA_REQUEST, DATA_RESPONSE
    }

    /** What a key is for. */
    public enum Cipher {
        /** The master key and the AES key. */
        AES,
        /** A BDK, an IPEK and the keys derived from them. */
        TDES
    }

    private Keys() {
    }

    /** Derives a reader's initial key from the base derivation key and any KSN of that reader. */
    public static byte[] deriveIpek(byte[] bdk, byte[] ksn) throws AcrException {
        return Native.call(call -> call.dukptDeriveIpek(bdk, ksn)).bytes();
    }

    /** Derives a key of the transaction that the KSN names. */
    public static byte[] deriveKey(byte[] ipek, byte[] ksn, Variant variant) throws AcrException {
        return Native.call(call -> call.dukptDeriveKey(ipek, ksn, variant.ordinal())).bytes();
    }

    /** The counter in a KSN. It rises with each swipe, so one that does not marks a replay. */
    public static int counter(byte[] ksn) throws AcrException {
        return Native.call(call -> call.dukptCounter(ksn)).number();
    }

    /** Three bytes that name a key without showing it. */
    public static byte[] checkValue(Cipher cipher, byte[] key) throws AcrException {
        return Native.call(call -> call.keyCheckValue(cipher.ordinal() + 1, key)).bytes();
    }
}
