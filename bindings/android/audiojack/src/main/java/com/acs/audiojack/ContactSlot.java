package com.acs.audiojack;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * The ACR32's contact slot: its CCID messages, and the state that ACS's library keeps of the card. A method that
 * returns an operation checks its arguments at once, on the app's thread. The operations run one at a time.
 */
final class ContactSlot {
    private static final int HEADER_SIZE = 10;
    private static final int LENGTH_AT = 1;
    private static final int STATUS_AT = 7;
    private static final int ERROR_AT = 8;
    private static final int FAILED_BIT = 0x40;
    private static final int CARD_BITS = 0x03;
    private static final int CARD_INACTIVE = 1;
    private static final byte ERROR_CARD_MUTE = (byte) 0xFE;
    private static final byte[] NO_DATA = {};

    private volatile int state = AudioJackReader.CARD_UNKNOWN;
    private volatile int protocol = AudioJackReader.PROTOCOL_UNDEFINED;
    private volatile byte[] atr;
    private volatile AtrParameters parameters;
    private byte sequence;

    static void requireSlot(int slotNum) {
        require(slotNum == 0, "The only slot is 0, not " + slotNum);
    }

    int getState() {
        return state;
    }

    int getProtocol() {
        return protocol;
    }

    byte[] getAtr() {
        byte[] known = atr;
        return known == null ? null : known.clone();
    }

    /** After a reset of the reader. ACS's library keeps the ATR and the protocol then. */
    void forgetState() {
        state = AudioJackReader.CARD_UNKNOWN;
    }

    Operation<byte[]> power(int action) {
        require(action >= AudioJackReader.CARD_POWER_DOWN && action <= AudioJackReader.CARD_WARM_RESET,
                "The action must be 0 to 2, not " + action);
        return link -> {
            if (action != AudioJackReader.CARD_WARM_RESET) {
                powerOff(link);
            }
            return action == AudioJackReader.CARD_POWER_DOWN ? null : powerOn(link);
        };
    }

    Operation<Integer> setProtocol(int preferred) {
        int wanted = preferred & AudioJackReader.PROTOCOL_TX;
        require(wanted != 0, "The preferred protocols must include T=0 or T=1");
        return link -> {
            if (state == AudioJackReader.CARD_NEGOTIABLE) {
                negotiate(link, wanted);
            } else if (state != AudioJackReader.CARD_SPECIFIC) {
                throw new InvalidDeviceStateException("The card has no power; call power first");
            } else if ((protocol & wanted) == 0) {
                throw new ProtocolMismatchException("The card already uses another protocol");
            }
            return protocol;
        };
    }

    Operation<byte[]> transmit(byte[] apdu) {
        requireCommand(apdu);
        return link -> {
            if (state != AudioJackReader.CARD_SPECIFIC) {
                throw new InvalidDeviceStateException("The card is not ready; call power and setProtocol first");
            }
            return data(exchange(link, Messages.ASK_ICC_XFR_BLOCK, 0, apdu, Messages.GOT_ICC_DATA_BLOCK));
        };
    }

    Operation<byte[]> control(int code, byte[] command) {
        requireCommand(command);
        if (code == AudioJackReader.IOCTL_CCID_ESCAPE) {
            return link -> data(exchange(link, Messages.ASK_ICC_ESCAPE, 0, command, Messages.GOT_ICC_ESCAPE));
        }
        require(code == AudioJackReader.IOCTL_CCID_XFR_BLOCK, "The control code must be 3500 or 3600, not " + code);
        return link -> data(exchange(link, Messages.ASK_ICC_XFR_BLOCK, 0, command, Messages.GOT_ICC_DATA_BLOCK));
    }

    Operation<Void> updateState() {
        return link -> {
            byte[] answer = exchange(link, Messages.ASK_ICC_SLOT_STATUS, 0, NO_DATA, Messages.GOT_ICC_SLOT_STATUS);
            if (failed(answer) && !isAbsent(answer) && answer[ERROR_AT] != ERROR_CARD_MUTE) {
                throw slotError(answer);
            }
            if ((answer[STATUS_AT] & CARD_BITS) == CARD_INACTIVE) {
                forgetCard(AudioJackReader.CARD_PRESENT);
            }
            return null;
        };
    }

    private void powerOff(Link link) throws ReaderException {
        data(exchange(link, Messages.ASK_ICC_POWER_OFF, 0, NO_DATA, Messages.GOT_ICC_SLOT_STATUS));
        if (state != AudioJackReader.CARD_ABSENT) {
            forgetCard(AudioJackReader.CARD_PRESENT);
        }
    }

    private byte[] powerOn(Link link) throws ReaderException {
        forgetCard(Math.min(state, AudioJackReader.CARD_PRESENT));
        byte[] answer;
        try {
            answer = data(exchange(link, Messages.ASK_ICC_POWER_ON, 0, NO_DATA, Messages.GOT_ICC_DATA_BLOCK));
        } catch (CardTimeoutException mute) {
            throw new UnresponsiveCardException("The card did not answer its reset");
        }
        atr = answer.clone();
        state = AudioJackReader.CARD_POWERED;
        parameters = new AtrParameters(answer);
        state = AudioJackReader.CARD_NEGOTIABLE;
        if (parameters.isSettled()) {
            settle(link);
        }
        return answer;
    }

    /** The card works whatever comes of SetParameters, which readers refuse for a memory card. */
    private void settle(Link link) {
        AtrParameters known = parameters;
        try {
            sendParameters(link, known.getOffered());
        } catch (ReaderException ignored) {
            // The next command finds out whether the reader is still there.
        }
        if (state != AudioJackReader.CARD_ABSENT) {
            protocol = known.getOffered();
            state = AudioJackReader.CARD_SPECIFIC;
        }
    }

    private void negotiate(Link link, int wanted) throws ReaderException {
        int chosen = Integer.highestOneBit(parameters.getOffered() & wanted);
        if (chosen == 0) {
            throw new ProtocolMismatchException("The card offers none of the preferred protocols");
        }
        try {
            data(sendParameters(link, chosen));
        } catch (CardTimeoutException mute) {
            throw new UnresponsiveCardException("The card did not answer the choice of protocol");
        }
        protocol = chosen;
        state = AudioJackReader.CARD_SPECIFIC;
    }

    private byte[] sendParameters(Link link, int chosen) throws ReaderException {
        int number = chosen == AudioJackReader.PROTOCOL_T1 ? 1 : 0;
        return exchange(link, Messages.ASK_ICC_SET_PARAMETERS, number, parameters.toCcid(chosen),
                Messages.GOT_ICC_PARAMETERS);
    }

    /** Returns a sound answer of the right type, which may still report a failure. */
    private byte[] exchange(Link link, int type, int option, byte[] data, int answerType) throws ReaderException {
        ByteBuffer request = ByteBuffer.allocate(HEADER_SIZE + data.length).order(ByteOrder.LITTLE_ENDIAN);
        request.put((byte) type).putInt(data.length).put(Messages.of(0, sequence++, option, 0, 0)).put(data);
        byte[] answer;
        try {
            answer = link.request(request.array());
        } finally {
            Bytes.wipe(request.array());
        }
        if (Messages.type(answer) == Messages.GOT_RESULT) {
            throw new CommunicationTimeoutException("The reader sent a Result in place of an answer; is it an ACR32?");
        }
        if (Messages.type(answer) != answerType || answer.length < HEADER_SIZE) {
            throw new CommunicationErrorException("The reader's answer is of the wrong type, or too short");
        }
        if (isAbsent(answer)) {
            forgetCard(AudioJackReader.CARD_ABSENT);
        } else if (state <= AudioJackReader.CARD_ABSENT) {
            state = AudioJackReader.CARD_PRESENT;
        }
        return answer;
    }

    /** The data of an answer, which is then wiped; or the failure that it reports. */
    private static byte[] data(byte[] answer) throws ReaderException {
        if (failed(answer) && isAbsent(answer)) {
            throw new RemovedCardException("There is no card in the slot");
        }
        if (failed(answer)) {
            throw answer[ERROR_AT] == ERROR_CARD_MUTE ? new CardTimeoutException("The card did not answer in time")
                    : slotError(answer);
        }
        int length = ByteBuffer.wrap(answer).order(ByteOrder.LITTLE_ENDIAN).getInt(LENGTH_AT);
        if (!Bytes.holds(answer, HEADER_SIZE, length)) {
            throw new CommunicationErrorException("The reader's answer is shorter than its header says");
        }
        byte[] data = Arrays.copyOfRange(answer, HEADER_SIZE, HEADER_SIZE + length);
        Bytes.wipe(answer);
        return data;
    }

    private void forgetCard(int newState) {
        state = newState;
        protocol = AudioJackReader.PROTOCOL_UNDEFINED;
        atr = null;
    }

    private static boolean failed(byte[] answer) {
        return (answer[STATUS_AT] & FAILED_BIT) != 0;
    }

    private static boolean isAbsent(byte[] answer) {
        return (answer[STATUS_AT] & CARD_BITS) > CARD_INACTIVE;
    }

    private static CommunicationErrorException slotError(byte[] answer) {
        return new CommunicationErrorException(String.format("The reader reports CCID error %02X", answer[ERROR_AT]));
    }

    private static void requireCommand(byte[] command) {
        require(command != null, "The command is null");
        int most = Messages.LONGEST - HEADER_SIZE;
        require(command.length <= most, "A command can have " + most + " bytes, not " + command.length);
    }

    private static void require(boolean condition, String complaint) {
        if (!condition) {
            throw new IllegalArgumentException(complaint);
        }
    }
}
