package org.acrkit;

import androidx.annotation.Nullable;
import androidx.annotation.WorkerThread;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What a bank card says about itself, in a contact or a contactless slot. This makes no transaction, and never asks
 * for a cryptogram or a PIN. So nothing proves that the card is genuine.
 */
public final class BankCard {
    /** A payment application. */
    public static final class Application {
        public final byte[] aid;
        /** Such as "VISA DEBIT", or empty. It is printable ASCII. */
        public final String label;
        /** From 1, which the card prefers, to 15; 0 if it gives none. */
        public final int priority;

        Application(Native results) {
            aid = results.bytes();
            label = results.text();
            priority = results.number();
        }
    }

    /** An application's number and expiry. Closing it wipes the number. */
    public static final class Account implements AutoCloseable {
        public final Application application;
        /** The card number with stars over all but its first six and last four digits. */
        public final String maskedPan;
        /** YYMM, or empty if the card gives none. */
        public final String expiry;

        private byte[] pan;

        Account(Native results) {
            application = new Application(results);
            pan = results.bytes();
            maskedPan = results.text();
            expiry = results.text();
        }

        /** The card number; empty once this is closed. A string cannot be wiped; {@link #getPanBytes()} can. */
        public String getPan() {
            return Native.string(pan);
        }

        /** A copy of the card number, in ASCII. */
        public byte[] getPanBytes() {
            return pan.clone();
        }

        @Override
        public void close() {
            Arrays.fill(pan, (byte) 0);
            pan = new byte[0];
        }

        @Override
        public String toString() {
            return maskedPan;
        }
    }

    private final Card card;

    /** Wraps a powered card. */
    public BankCard(Card card) {
        this.card = card;
    }

    /** Lists up to 16 payment applications, the preferred one first; none for another kind of card. */
    @WorkerThread
    public List<Application> listApplications() throws AcrException {
        Native results = card.call(BankCard::nativeList);
        List<Application> applications = new ArrayList<>();
        while (results.hasMore()) {
            applications.add(new Application(results));
        }
        return applications;
    }

    /**
     * Reads the application that the card prefers, which may step the card's transaction counter.
     * {@link Status#WRONG_CARD} if it has none.
     */
    @WorkerThread
    public Account read() throws AcrException {
        return read(null);
    }

    /** As {@link #read()}, for the application with this identifier. */
    @WorkerThread
    public Account read(@Nullable byte[] aid) throws AcrException {
        return new Account(card.call(call -> nativeRead(call, aid)));
    }

    // jni/cards/bank_card.c
    private static native int nativeList(Native call);
    private static native int nativeRead(Native call, byte[] aid);
}
