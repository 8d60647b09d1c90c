package org.acrkit;

/** MIFARE DESFire's native commands. Authentication and secure messaging are yours: the bytes pass through. */
public final class Desfire {
    /** The code that continues a command. */
    public static final int ADDITIONAL_FRAME = 0xAF;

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

    /** Sends a command and gathers an answer of up to 64 KiB, both over as many frames as they need. */
    public byte[] command(int code, byte[] data) throws AcrException {
        byte checked = Numbers.unsigned8(code, "code");
        return card.call(call -> call.desfireCommand(checked, data)).bytes();
    }

    /** Sends one frame of up to 255 bytes, as an authentication needs. */
    public Frame sendFrame(int code, byte[] data) throws AcrException {
        byte checked = Numbers.unsigned8(code, "code");
        return new Frame(card.call(call -> call.desfireSendFrame(checked, data)));
    }

    /** GetVersion: hardware and software version (7 bytes each), UID (7), batch (5), week and year. */
    public byte[] readVersion() throws AcrException {
        return card.call(Native::desfireGetVersion).bytes();
    }

    /** Selects an application by its 24-bit ID; 0 is the card itself. */
    public void selectApplication(int aid) throws AcrException {
        card.call(call -> call.desfireSelectApplication(aid));
    }
}
