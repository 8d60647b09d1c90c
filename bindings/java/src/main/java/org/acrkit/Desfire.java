package org.acrkit;

import androidx.annotation.Nullable;
import androidx.annotation.WorkerThread;

/**
 * MIFARE DESFire EV1: applications, keys, data files and value files. The card keeps the session of the last
 * authentication until a call fails, an application is selected, or it is powered on or off or closed.
 * A command that changes the card is never sent twice: a lost answer is {@link AcrException.OutcomeUnknown}.
 */
public final class Desfire {
    /** The code that continues a command. */
    public static final int ADDITIONAL_FRAME = 0xAF;

    /** How a file's data travels. */
    public enum Mode {
        /** Ask the card first. That fails in an application that hides its list of files. */
        AUTO,
        PLAIN,
        MACED,
        ENCIPHERED
    }

    /** The keys of an application, or of the card itself. */
    public static final class KeySettings {
        /** A card reports two-key TDES for DES too. */
        public final DesfireKey.Type type;
        public final int count;
        /** The key settings byte, as in docs/desfire.md. The usual value is 0x0F. */
        public final int flags;

        /** An application has 0 to 14 keys. */
        public KeySettings(DesfireKey.Type type, int count, int flags) {
            this.type = type;
            this.count = count;
            this.flags = flags;
        }
    }

    /** One frame of an answer. */
    public static final class Frame {
        /** Whether the card expects an additional frame. */
        public final boolean more;
        public final byte[] data;

        Frame(Native results) {
            more = results.flag();
            data = results.bytes();
        }
    }

    private final Card card;

    /** Wraps a powered card. */
    public Desfire(Card card) {
        this.card = card;
    }

    /**
     * Sends a command and gathers an answer of up to 64 KiB, both over as many frames as they need. The bytes pass
     * through with no protection, and a session ends.
     */
    @WorkerThread
    public byte[] command(int code, @Nullable byte[] data) throws AcrException {
        byte checked = Numbers.unsigned8(code, "code");
        return card.call(call -> call.desfireCommand(checked, data)).bytes();
    }

    /** Sends one frame of up to 255 bytes, as an authentication of your own needs. A session ends. */
    @WorkerThread
    public Frame sendFrame(int code, @Nullable byte[] data) throws AcrException {
        byte checked = Numbers.unsigned8(code, "code");
        return new Frame(card.call(call -> call.desfireSendFrame(checked, data)));
    }

    /** GetVersion: hardware and software version (7 bytes each), UID (7), batch (5), week and year. */
    @WorkerThread
    public byte[] readVersion() throws AcrException {
        return card.call(Native::desfireGetVersion).bytes();
    }

    /** Selects an application by its 24-bit ID; 0 is the card itself. It drops changes that were not committed. */
    @WorkerThread
    public void selectApplication(int aid) throws AcrException {
        card.call(call -> call.desfireSelectApplication(aid));
    }

    /** Lists the applications, while the card itself is selected. */
    @WorkerThread
    public int[] listApplications() throws AcrException {
        Native results = card.call(Desfire::nativeListApplications);
        int[] aids = new int[results.number()];
        for (int i = 0; i < aids.length; i++) {
            aids[i] = results.number();
        }
        return aids;
    }

    /** Makes an application, while the card itself is selected. Its keys start as zeros. */
    @WorkerThread
    public void createApplication(int aid, KeySettings keys) throws AcrException {
        byte count = Numbers.unsigned8(keys.count, "count");
        byte flags = Numbers.unsigned8(keys.flags, "flags");
        card.call(call -> nativeCreateApplication(call, aid, keys.type.ordinal(), count, flags));
    }

    /** Deletes an application, with its keys and files. */
    @WorkerThread
    public void deleteApplicationIrreversibly(int aid) throws AcrException {
        card.call(call -> nativeDeleteApplication(call, aid));
    }

    /** Deletes every application. It needs the card's master key, which stays as it is. */
    @WorkerThread
    public void formatIrreversibly() throws AcrException {
        card.call(Desfire::nativeFormat);
    }

    /** Asks about the keys of what is selected. */
    @WorkerThread
    public KeySettings readKeySettings() throws AcrException {
        Native results = card.call(Desfire::nativeGetKeySettings);
        return new KeySettings(DesfireKey.Type.values()[results.number()], results.number(), results.number());
    }

    /** Starts a session by ISO or AES authentication, as the key's type says. A wrong key is a wrong code. */
    @WorkerThread
    public void authenticate(int number, DesfireKey key) throws AcrException {
        authenticate(number, key, false);
    }

    /** Starts a session as with the first DESFire, for a DES or two-key TDES key. */
    @WorkerThread
    public void authenticateLegacy(int number, DesfireKey key) throws AcrException {
        authenticate(number, key, true);
    }

    /**
     * Replaces a key. Changing the session's own key ends the session, and the old key may then be null.
     * After {@link AcrException.OutcomeUnknown}, keep both keys and try each.
     */
    @WorkerThread
    public void changeKeyIrreversibly(int number, DesfireKey newKey, @Nullable DesfireKey oldKey)
            throws AcrException {
        byte checked = Numbers.unsigned8(number, "number");
        byte[] newBytes = newKey.packed();
        byte[] oldBytes = oldKey == null ? null : oldKey.packed();
        card.call(call -> nativeChangeKey(call, checked, newBytes, oldBytes));
    }

    /** Lists the numbers of the selected application's files. */
    @WorkerThread
    public int[] listFiles() throws AcrException {
        byte[] found = card.call(Desfire::nativeListFiles).bytes();
        int[] files = new int[found.length];
        for (int i = 0; i < files.length; i++) {
            files[i] = found[i] & 0xFF;
        }
        return files;
    }

    /** Asks for a file's settings. */
    @WorkerThread
    public DesfireFile readFileSettings(int file) throws AcrException {
        byte number = Numbers.unsigned8(file, "file");
        return new DesfireFile(card.call(call -> nativeGetFile(call, number)));
    }

    /** Makes a file of type {@code STANDARD} or {@code BACKUP}. The mode must not be {@code AUTO}. */
    @WorkerThread
    public void createDataFile(int file, DesfireFile.Type type, Mode mode, DesfireFile.Rights rights, int size)
            throws AcrException {
        byte number = Numbers.unsigned8(file, "file");
        byte[] keys = rights.packed();
        card.call(call -> nativeCreateDataFile(call, number, type.ordinal(), mode.ordinal(), keys, size));
    }

    /** Makes a value file. The mode must not be {@code AUTO}. */
    @WorkerThread
    public void createValueFile(int file, Mode mode, DesfireFile.Rights rights, int lowerLimit, int upperLimit,
            int value) throws AcrException {
        byte number = Numbers.unsigned8(file, "file");
        byte[] keys = rights.packed();
        card.call(call -> nativeCreateValueFile(call, number, mode.ordinal(), keys, lowerLimit, upperLimit, value));
    }

    /** Deletes a file. */
    @WorkerThread
    public void deleteFileIrreversibly(int file) throws AcrException {
        byte number = Numbers.unsigned8(file, "file");
        card.call(call -> nativeDeleteFile(call, number));
    }

    /** Reads 1 to 65536 bytes of a data file. */
    @WorkerThread
    public byte[] read(int file, Mode mode, int offset, int length) throws AcrException {
        byte number = Numbers.unsigned8(file, "file");
        return card.call(call -> nativeRead(call, number, mode.ordinal(), offset, length)).bytes();
    }

    /** Writes 1 to 65536 bytes to a data file. A backup file then needs {@link #commit()}. */
    @WorkerThread
    public void write(int file, Mode mode, int offset, byte[] data) throws AcrException {
        byte number = Numbers.unsigned8(file, "file");
        card.call(call -> nativeWrite(call, number, mode.ordinal(), offset, data));
    }

    /** Reads the value as of the last commit. */
    @WorkerThread
    public int readValue(int file, Mode mode) throws AcrException {
        byte number = Numbers.unsigned8(file, "file");
        return card.call(call -> nativeGetValue(call, number, mode.ordinal())).number();
    }

    /** Adds to the value at the next commit. */
    @WorkerThread
    public void credit(int file, Mode mode, int amount) throws AcrException {
        byte number = Numbers.unsigned8(file, "file");
        card.call(call -> nativeChangeValue(call, number, mode.ordinal(), amount, true));
    }

    /**
     * Subtracts from the value at the next commit. If anything fails before that commit has ended, credits, debits and
     * commits fail with {@link Status#STATE} until the application is selected again, so a retry cannot count twice.
     */
    @WorkerThread
    public void debit(int file, Mode mode, int amount) throws AcrException {
        byte number = Numbers.unsigned8(file, "file");
        card.call(call -> nativeChangeValue(call, number, mode.ordinal(), amount, false));
    }

    /** Makes all the waiting changes at once. After {@link AcrException.OutcomeUnknown}, select again and read. */
    @WorkerThread
    public void commit() throws AcrException {
        card.call(Desfire::nativeCommit);
    }

    /** Drops all the waiting changes. */
    @WorkerThread
    public void abort() throws AcrException {
        card.call(Desfire::nativeAbort);
    }

    private void authenticate(int number, DesfireKey key, boolean legacy) throws AcrException {
        byte checked = Numbers.unsigned8(number, "number");
        byte[] bytes = key.packed();
        card.call(call -> nativeAuthenticate(call, checked, bytes, legacy));
    }

    // jni/cards/desfire.c
    private static native int nativeListApplications(Native call);
    private static native int nativeCreateApplication(Native call, int aid, int type, byte count, byte flags);
    private static native int nativeDeleteApplication(Native call, int aid);
    private static native int nativeFormat(Native call);
    private static native int nativeGetKeySettings(Native call);
    private static native int nativeAuthenticate(Native call, byte number, byte[] key, boolean legacy);
    private static native int nativeChangeKey(Native call, byte number, byte[] newKey, byte[] oldKey);
    private static native int nativeListFiles(Native call);
    private static native int nativeGetFile(Native call, byte file);
    private static native int nativeCreateDataFile(Native call, byte file, int type, int mode, byte[] rights, int size);
    private static native int nativeCreateValueFile(Native call, byte file, int mode, byte[] rights, int lower,
            int upper, int value);
    private static native int nativeDeleteFile(Native call, byte file);
    private static native int nativeRead(Native call, byte file, int mode, int offset, int length);
    private static native int nativeWrite(Native call, byte file, int mode, int offset, byte[] data);
    private static native int nativeGetValue(Native call, byte file, int mode);
    private static native int nativeChangeValue(Native call, byte file, int mode, int amount, boolean credit);
    private static native int nativeCommit(Native call);
    private static native int nativeAbort(Native call);
}
