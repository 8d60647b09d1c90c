package org.acrkit;

/** What to inject. Keys are 16 bytes. Whatever is not set stays as it is in the reader. */
public final class ProvisionOptions {
    private static final int SWITCH_ON = 1;
    private static final int SWITCH_OFF = 2;

    private final byte[] masterKey;
    private byte[] newMasterKey;
    private byte[] aesKey;
    private byte[] customId;
    private byte[] bdk;
    private byte[] ipek;
    private byte[] ksn;
    private int dukpt;
    private int trackOptions;
    private int attempts;

    /** Starts from the reader's present master key. A new reader's is all zeros. */
    public ProvisionOptions(byte[] masterKey) {
        this.masterKey = masterKey;
    }

    /** Injected last, and then proved. Store it before you begin. */
    public ProvisionOptions newMasterKey(byte[] key) {
        newMasterKey = required(key);
        return this;
    }

    /** Encrypts swipes while DUKPT is off. */
    public ProvisionOptions aesKey(byte[] key) {
        aesKey = required(key);
        return this;
    }

    /** An ID of 10 bytes. */
    public ProvisionOptions customId(byte[] id) {
        customId = required(id);
        return this;
    }

    /** Initialises DUKPT with the key derived from a BDK and the initial KSN: 10 bytes, with a counter of zero. */
    public ProvisionOptions bdk(byte[] key, byte[] initialKsn) {
        bdk = required(key);
        ksn = initialKsn;
        return this;
    }

    /** As {@link #bdk}, with the reader's own initial key. */
    public ProvisionOptions ipek(byte[] key, byte[] initialKsn) {
        ipek = required(key);
        ksn = initialKsn;
        return this;
    }

    /** Switches DUKPT on or off. On needs an initial key, from this run or an earlier one. */
    public ProvisionOptions dukpt(boolean on) {
        dukpt = on ? SWITCH_ON : SWITCH_OFF;
        return this;
    }

    /** What a DUKPT swipe carries. */
    public ProvisionOptions trackOptions(TrackOption... options) {
        trackOptions = Numbers.mask(options);
        return this;
    }

    /** At each step, after lost answers and ended sessions: up to 10; default 3. */
    public ProvisionOptions attempts(int count) {
        attempts = count;
        return this;
    }

    byte[][] keys() {
        return new byte[][] {masterKey, newMasterKey, aesKey, customId, bdk, ipek, ksn};
    }

    int[] pack() {
        return new int[] {dukpt, trackOptions, attempts};
    }

    /** C takes null for "keep". A key that the app failed to load must be refused instead, as an empty one is. */
    private static byte[] required(byte[] key) {
        return key == null ? new byte[0] : key;
    }
}
