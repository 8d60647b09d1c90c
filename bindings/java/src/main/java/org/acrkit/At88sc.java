package org.acrkit;

import androidx.annotation.WorkerThread;
import java.util.Set;

/** AT88SC153 and AT88SC1608: user zones behind 3-byte passwords and a mutual authentication. */
public final class At88sc extends MemoryCard {
    /** As a zone: the configuration zone. User zones count from 0. */
    public static final int CONFIGURATION = 255;

    /** The fuses, in the order in which they are blown. */
    public enum Fuse {
        FAB, CMA, PER
    }

    /** Which password. The AT88SC153 has sets 0 and 1, and the AT88SC1608 sets 0 to 7. */
    public static final class Password {
        /** The write password of the last set. */
        public static final Password SECURE_CODE = new Password(0, 0);

        private static final int WRITE = 0x10;
        private static final int READ = 0x20;
        private static final int SETS = 8;

        private final int code;

        private Password(int use, int set) {
            code = set >= 0 && set < SETS ? use + set : -1; // refused when used, never taken for another
        }

        /** The write password of a set. */
        public static Password write(int set) {
            return new Password(WRITE, set);
        }

        /** The read password of a set. */
        public static Password read(int set) {
            return new Password(READ, set);
        }

        int getCode() {
            return code;
        }
    }

    /** Takes the card to be of this kind. */
    public At88sc(Card card, CardKind kind) {
        super(card, kind);
    }

    /** Reads within one zone. */
    @WorkerThread
    public byte[] readZone(int zone, int offset, int length) throws AcrException {
        return card.call(call -> call.at88scRead(kind.getCode(), zone, offset, length)).bytes();
    }

    /** Writes within one zone. The configuration needs {@link Allow#IRREVERSIBLE}. */
    @WorkerThread
    public void writeZone(int zone, int offset, byte[] data, Allow... allow) throws AcrException {
        card.call(call -> call.at88scWrite(kind.getCode(), zone, offset, data, Numbers.mask(allow)));
    }

    /** Reads which fuses are intact. */
    @WorkerThread
    public Set<Fuse> readIntactFuses() throws AcrException {
        return Numbers.set(Fuse.class, card.call(call -> call.at88scReadFuses(kind.getCode())).number());
    }

    /** Blows the next fuse, after the secure code. */
    @WorkerThread
    public void blowFuseIrreversibly(Fuse fuse) throws AcrException {
        card.call(call -> call.at88scBlowFuse(kind.getCode(), 1 << fuse.ordinal()));
    }

    /** Reads the tries left for a password. */
    @WorkerThread
    public int readTries(Password password) throws AcrException {
        return card.call(call -> call.at88scReadTries(kind.getCode(), password.code)).number();
    }

    /** Presents a password. One is active at a time. */
    @WorkerThread
    public void presentCode(Password password, byte[] code, Allow... allow) throws AcrException {
        card.call(call -> call.at88scPresentCode(kind.getCode(), password.code, code, Numbers.mask(allow)));
    }

    /** Changes a password, after the write password of its set. */
    @WorkerThread
    public void changeCode(Password password, byte[] code) throws AcrException {
        card.call(call -> call.at88scChangeCode(kind.getCode(), password.code, code));
    }

    /** Begins an authentication with 8 random bytes. It spends a try, which the next step restores. */
    @WorkerThread
    public void initializeAuthentication(byte[] random, Allow... allow) throws AcrException {
        card.call(call -> call.at88scInitializeAuthentication(kind.getCode(), random, Numbers.mask(allow)));
    }

    /** Ends it with the 8-byte challenge. The algorithm is secret: use the chip maker's library. */
    @WorkerThread
    public void verifyAuthentication(byte[] challenge) throws AcrException {
        card.call(call -> call.at88scVerifyAuthentication(kind.getCode(), challenge));
    }
}
