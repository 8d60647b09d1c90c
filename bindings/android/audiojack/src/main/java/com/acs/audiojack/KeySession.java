package com.acs.audiojack;

import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Random;

/** The phone and the reader prove to each other that they hold the master key, and so agree on a session key. */
final class KeySession {
    private final Random random;
    private byte[] sessionKey;

    KeySession(Random random) {
        this.random = random;
    }

    /** Returns one of the AUTH_ERROR_ constants. Any earlier session ends. */
    int authenticate(Link link, byte[] masterKey) {
        end();
        byte[] ours = new byte[Ciphers.AES_BLOCK];
        random.nextBytes(ours);
        byte[] theirs = null;
        byte[] echo = null;
        try {
            theirs = decrypt(link.request(Messages.of(Messages.ASK_CHALLENGE)), Messages.GOT_CHALLENGE, masterKey);
            if (theirs != null) {
                echo = decrypt(link.request(prove(masterKey, ours, theirs)), Messages.GOT_PROOF, masterKey);
            }
            if (echo == null || !MessageDigest.isEqual(echo, ours)) {
                return AudioJackReader.AUTH_ERROR_FAILURE;
            }
            int half = Ciphers.KEY_SIZE / 2;
            sessionKey = Bytes.joinAndWipe(Arrays.copyOf(ours, half), Arrays.copyOf(theirs, half));
            return AudioJackReader.AUTH_ERROR_SUCCESS;
        } catch (CommunicationTimeoutException silence) {
            return AudioJackReader.AUTH_ERROR_TIMEOUT;
        } finally {
            Bytes.wipe(ours, theirs, echo);
        }
    }

    /** The message that carries the injection, or null if there is no session. */
    byte[] seal(Injection injection) {
        return sessionKey == null ? null : injection.toMessage(sessionKey);
    }

    void end() {
        Bytes.wipe(sessionKey);
        sessionKey = null;
    }

    /** The phone uses the cipher's decryption here, though the reader's manual says encryption. */
    private static byte[] prove(byte[] masterKey, byte[] ours, byte[] theirs) {
        byte[] both = Bytes.joinAndWipe(ours.clone(), theirs.clone());
        byte[] proof = Ciphers.aesDecrypt(masterKey, both);
        Bytes.wipe(both);
        return Bytes.joinAndWipe(Messages.of(Messages.ASK_PROOF), proof);
    }

    /** The block in the answer, or null if the answer is of another type or too short. */
    private static byte[] decrypt(byte[] answer, int type, byte[] masterKey) {
        if (Messages.type(answer) != type || answer.length <= Ciphers.AES_BLOCK) {
            return null;
        }
        return Ciphers.aesDecrypt(masterKey, Arrays.copyOfRange(answer, 1, 1 + Ciphers.AES_BLOCK));
    }
}
