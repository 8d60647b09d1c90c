package com.acs.audiojack;

import org.acrkit.AcrException;
import org.acrkit.Atr;

/** What a contact card's ATR means for its protocol (ISO/IEC 7816-3, clause 8), and for CCID's SetParameters. */
final class AtrParameters {
    private static final int DEFAULT_RATE = 0x11;
    private static final int DEFAULT_T0_WAITING = 0x0A;
    private static final int DEFAULT_T1_WAITING = 0x4D;
    private static final int IMPLICIT_RATE_BIT = 0x10;
    private static final int GLOBAL_PROTOCOL = 15;
    private static final int ABSENT = -1;

    private final Atr atr;

    // The interface bytes that the core's Atr does not show.
    private int rate = DEFAULT_RATE;
    private int guardTime;
    private boolean implicitRate;
    private int t0Waiting = DEFAULT_T0_WAITING;
    private int t1Waiting = ABSENT;
    private int clockStop = ABSENT;

    AtrParameters(byte[] bytes) throws UnsupportedCardException {
        if (bytes.length < 2) {
            throw new UnsupportedCardException("The card's ATR has only " + bytes.length + " bytes");
        }
        try {
            atr = Atr.parse(bytes);
        } catch (AcrException unreadable) {
            throw new UnsupportedCardException(unreadable.getMessage(), unreadable);
        }
        if (atr.fault == Atr.Fault.BAD_START || atr.fault == Atr.Fault.BAD_CHECK_BYTE) {
            throw new UnsupportedCardException("The card's ATR is malformed: " + atr.fault);
        }
        readInterfaceBytes(bytes);
    }

    /** As PROTOCOL_ bits. In its specific mode a card offers only the protocol in force. */
    int getOffered() {
        return (atr.specific ? 1 << atr.protocol : atr.protocols) & AudioJackReader.PROTOCOL_TX;
    }

    /** Whether there is nothing to choose, so that the card is ready without setProtocol. */
    boolean isSettled() {
        return Integer.bitCount(getOffered()) == 1 && (atr.specific || rate == DEFAULT_RATE);
    }

    /** A card that can negotiate stays at the default rate: every reader has it, and the audio link is no faster. */
    byte[] toCcid(int protocol) {
        int chosenRate = atr.specific && !implicitRate ? rate : DEFAULT_RATE;
        int convention = atr.inverse ? 0x02 : 0;
        int stop = Math.max(clockStop, 0);
        if (protocol == AudioJackReader.PROTOCOL_T0) {
            return Messages.of(chosenRate, convention, guardTime, t0Waiting, stop);
        }
        int waiting = t1Waiting == ABSENT ? DEFAULT_T1_WAITING : t1Waiting;
        return Messages.of(chosenRate, 0x10 | convention | (atr.crc ? 1 : 0), guardTime, waiting, stop, atr.ifsc, 0);
    }

    /** The high half of T0, and of each TD, says which of the next group's TA, TB, TC and TD are there. */
    private void readInterfaceBytes(byte[] bytes) {
        int at = 1;
        int indicator = bytes[at++] & 0xFF;
        for (int group = 1; indicator != ABSENT; group++) {
            int[] values = new int[4];
            for (int i = 0; i < values.length; i++) {
                values[i] = (indicator & 0x10 << i) != 0 && at < bytes.length ? bytes[at++] & 0xFF : ABSENT;
            }
            takeGroup(group, indicator & 0x0F, values[0], values[1], values[2]);
            indicator = values[3];
        }
    }

    private void takeGroup(int group, int protocol, int ta, int tb, int tc) {
        if (group == 1) {
            rate = orElse(ta, DEFAULT_RATE);
            guardTime = orElse(tc, 0);
        } else if (group == 2) {
            implicitRate = (orElse(ta, 0) & IMPLICIT_RATE_BIT) != 0;
            t0Waiting = tc > 0 ? tc : DEFAULT_T0_WAITING;
        } else if (protocol == 1) {
            t1Waiting = orElse(t1Waiting, tb);
        } else if (protocol == GLOBAL_PROTOCOL && ta != ABSENT) {
            clockStop = orElse(clockStop, ta >> 6);
        }
    }

    private static int orElse(int value, int fallback) {
        return value == ABSENT ? fallback : value;
    }
}
