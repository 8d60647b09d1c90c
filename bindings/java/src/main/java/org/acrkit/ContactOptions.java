package org.acrkit;

/** How to run a contact slot, on an audio jack or on USB. */
public final class ContactOptions {
    /** The voltage to power a card with. */
    public enum Voltage {
        /** The reader's choice; if it has none, 5 V, 1.8 V and 3 V in turn. */
        AUTO,
        VOLTAGE_5V,
        VOLTAGE_3V,
        VOLTAGE_1V8
    }

    private Voltage voltage = Voltage.AUTO;
    private Protocol protocol = Protocol.AUTO;
    private boolean defaultRate;
    private long timeoutMillis;

    /** Default: automatic. */
    public ContactOptions voltage(Voltage chosen) {
        voltage = chosen;
        return this;
    }

    /** For a card that offers both. */
    public ContactOptions protocol(Protocol chosen) {
        protocol = chosen;
        return this;
    }

    /** Stays at F=372 and D=1, whatever the card offers. */
    public ContactOptions defaultRate(boolean stay) {
        defaultRate = stay;
        return this;
    }

    /** On USB: the wait for each answer, beyond the card's own waiting time; default 10000. */
    public ContactOptions timeoutMillis(long millis) {
        timeoutMillis = millis;
        return this;
    }

    int[] pack() throws AcrException {
        return new int[] {
            voltage.ordinal(), protocol.ordinal(), Numbers.flag(defaultRate), Numbers.millis(timeoutMillis),
        };
    }
}
