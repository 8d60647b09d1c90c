package org.acrkit;

import androidx.annotation.WorkerThread;

/** FeliCa: polling, the services that need no key, and raw commands. Blocks are 16 bytes. */
public final class Felica extends MemoryCard {
    /** As a system code: whichever the card has first. */
    public static final int ANY_SYSTEM = 0xFFFF;

    /** The answer to a poll. */
    public static final class Identity {
        /** The 8 bytes by which commands address the card. */
        public final byte[] idm;
        /** 8 bytes about its chip. */
        public final byte[] pmm;

        Identity(Native results) {
            idm = results.bytes();
            pmm = results.bytes();
        }
    }

    /** Takes the card to be a FeliCa. */
    public Felica(Card card) {
        super(card, CardKind.FELICA);
    }

    /** Asks the powered card for one of its systems. */
    @WorkerThread
    public Identity poll(int system) throws AcrException {
        char checked = Numbers.unsigned16(system, "system");
        return new Identity(card.call(call -> call.felicaPoll(checked)));
    }

    /** Read Without Encryption: a multiple of 16 bytes. */
    @WorkerThread
    public byte[] readBlocks(byte[] idm, int service, int block, int length) throws AcrException {
        char checked = Numbers.unsigned16(service, "service");
        return card.call(call -> call.felicaRead(idm, checked, block, length)).bytes();
    }

    /** Write Without Encryption, to a random-access service. A FeliCa Lite's system blocks are irreversible. */
    @WorkerThread
    public void writeBlocks(byte[] idm, int service, int block, byte[] data, Allow... allow) throws AcrException {
        char checked = Numbers.unsigned16(service, "service");
        card.call(call -> call.felicaWrite(idm, checked, block, data, Numbers.mask(allow)));
    }

    /** Sends any command, once and with no guard. It and its answer start with their length byte. */
    @WorkerThread
    public byte[] command(byte[] frame) throws AcrException {
        return card.call(call -> call.felicaCommand(frame)).bytes();
    }
}
