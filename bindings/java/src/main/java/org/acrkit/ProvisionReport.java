package org.acrkit;

import java.io.Serializable;

/** A reader's state after provisioning, or so far. */
public final class ProvisionReport implements Serializable {
    private static final long serialVersionUID = 1;

    /** What became of one step. */
    public enum Outcome {
        NOT_ASKED,
        NOT_DONE,
        DONE,
        /** It was sent, and the reader could not be asked what came of it. */
        UNKNOWN
    }

    /** Which master key the reader has proved that it holds. */
    public enum KeyHeld {
        /** Keep all keys. A run with nothing to change tells whether one holds. */
        UNKNOWN,
        OLD,
        NEW,
        /** It refused each key that was given, twice, each time over a fresh challenge. */
        OTHER,
        /** The run's AES key: a phone has passed it off as the master key. */
        AES_KEY,
        /** The same for the run's initial DUKPT key. */
        IPEK
    }

    public final KeyHeld masterKeyHeld;
    public final Outcome aesKey;
    public final Outcome customId;
    public final Outcome dukptKey;
    public final Outcome trackOptions;
    public final Outcome dukpt;
    public final Outcome newMasterKey;

    ProvisionReport(Native results) {
        Outcome[] outcomes = Outcome.values();
        masterKeyHeld = KeyHeld.values()[results.number()];
        aesKey = outcomes[results.number()];
        customId = outcomes[results.number()];
        dukptKey = outcomes[results.number()];
        trackOptions = outcomes[results.number()];
        dukpt = outcomes[results.number()];
        newMasterKey = outcomes[results.number()];
    }

    @Override
    public String toString() {
        return "master key held " + masterKeyHeld + ", AES key " + aesKey + ", custom ID " + customId + ", DUKPT key "
                + dukptKey + ", track options " + trackOptions + ", DUKPT " + dukpt + ", new master key "
                + newMasterKey;
    }
}
