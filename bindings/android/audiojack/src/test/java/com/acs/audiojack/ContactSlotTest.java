package com.acs.audiojack;

import static com.acs.audiojack.Vectors.bytes;
import static com.acs.audiojack.Vectors.hex;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.util.Random;
import org.junit.Test;

/** The contact slot's bytes, states and exceptions, against a scripted reader. */
public class ContactSlotTest {
    private static final String POWER_ON = "A2 00000000 00 00 000000";
    private static final String T0_ATR = "B0 04000000 00 00 000000 3B021450";
    private static final String T0_PARAMETERS = "A1 05000000 00 01 000000 1100000A00";
    private static final String APDU = "AF 01000000 00 02 000000 EE";

    private final ContactSlot slot = new ContactSlot();

    @Test
    public void sendsWhatAcsLibrarySent() throws Exception {
        Script script = Script.captured("contact");
        slot.updateState().run(script);
        assertEquals(AudioJackReader.CARD_PRESENT, slot.getState());
        assertEquals("3B021450", hex(slot.power(AudioJackReader.CARD_COLD_RESET).run(script)));
        assertEquals(1, (int) slot.setProtocol(AudioJackReader.PROTOCOL_TX).run(script));
        assertThrows(ProtocolMismatchException.class, () -> slot.setProtocol(AudioJackReader.PROTOCOL_T1).run(script));
        assertEquals("6D00", hex(slot.transmit(bytes("00EE000000")).run(script)));
        assertNull(slot.power(AudioJackReader.CARD_POWER_DOWN).run(script));
        assertTrue(script.messages.isEmpty());
        assertEquals("2 0 null", slot.getState() + " " + slot.getProtocol() + " " + slot.getAtr());
        assertThrows(InvalidDeviceStateException.class, () -> slot.setProtocol(1).run(script));
    }

    @Test
    public void aCardWithAChoiceWaitsForSetProtocol() throws Exception {
        Script script = new Script(POWER_ON, "B0 07000000 00 00 000000 3B90188011FEE7",
                "A1 07000000 00 01 010000 1110004D00FE00", "B2 00000000 00 01 000001");
        warmReset(script);
        assertEquals(AudioJackReader.CARD_NEGOTIABLE, slot.getState());
        assertThrows(InvalidDeviceStateException.class, () -> slot.transmit(bytes("EE")).run(script));
        assertEquals(2, (int) slot.setProtocol(AudioJackReader.PROTOCOL_TX).run(script));
        assertEquals(AudioJackReader.CARD_SPECIFIC, slot.getState());
    }

    @Test
    public void aCardInItsSpecificModeKeepsItsRate() throws Exception {
        warmReset(new Script(POWER_ON, "B0 0A000000 00 00 000000 3BD096FF910131FE45A3",
                "A1 07000000 00 01 010000 9610FF4500FE00", "B2 00000000 00 01 000001"));
        assertEquals("6 2", slot.getState() + " " + slot.getProtocol());
    }

    @Test
    public void aRefusalOfSetParametersIsIgnored() throws Exception {
        warmReset(new Script(POWER_ON, T0_ATR, T0_PARAMETERS, "B2 00000000 00 01 400000"));
        assertEquals("6 1", slot.getState() + " " + slot.getProtocol());
    }

    @Test
    public void powerNamesItsFailure() {
        assertPowerThrows(RemovedCardException.class, "B0 00000000 00 00 42FE00");
        assertPowerThrows(UnresponsiveCardException.class, "B0 00000000 00 00 41FE00");
        assertPowerThrows(CommunicationErrorException.class, "B0 00000000 00 00 41FB00");
        assertPowerThrows(CommunicationErrorException.class, "B1 00000000 00 00 000000");
        assertPowerThrows(CommunicationErrorException.class, "B0 09000000 00 00 000000 3B00");
        assertPowerThrows(CommunicationTimeoutException.class, "82 FF");
        assertPowerThrows(UnsupportedCardException.class, "B0 01000000 00 00 000000 3B");
        assertPowerThrows(UnsupportedCardException.class, "B0 02000000 00 00 000000 3C00");
        assertPowerThrows(UnsupportedCardException.class, "B0 07000000 00 00 000000 3B90188011FE00");
    }

    @Test
    public void transmitNamesItsFailure() throws Exception {
        Script script = new Script(POWER_ON, T0_ATR, T0_PARAMETERS, "B2 00000000 00 01 000000",
                APDU, "B0 00000000 00 02 40FE00", "A5 00000000 00 03 000000", "B1 00000000 00 03 000000",
                "AB 01000000 00 04 000000 EE", "B3 00000000 00 04 42FE00");
        warmReset(script);
        assertThrows(CardTimeoutException.class, () -> slot.transmit(bytes("EE")).run(script));
        slot.updateState().run(script);
        assertEquals(AudioJackReader.CARD_SPECIFIC, slot.getState());
        assertThrows(RemovedCardException.class, () -> slot.control(3500, bytes("EE")).run(script));
        assertEquals(AudioJackReader.CARD_ABSENT, slot.getState());
    }

    @Test
    public void randomAtrsAreTakenOrRefused() {
        Random random = new Random(1);
        int taken = 0;
        for (int round = 0; round < 3000; round++) {
            byte[] atr = new byte[2 + random.nextInt(40)];
            random.nextBytes(atr);
            atr[0] = 0x3B;
            try {
                assertEquals(7, new AtrParameters(atr).toCcid(AudioJackReader.PROTOCOL_T1).length);
                taken++;
            } catch (UnsupportedCardException refused) {
                assertTrue(refused.getMessage(), refused.getMessage().contains("ATR"));
            }
        }
        assertTrue(taken > 100);
    }

    private void warmReset(Script script) throws ReaderException {
        slot.power(AudioJackReader.CARD_WARM_RESET).run(script);
    }

    private static void assertPowerThrows(Class<? extends ReaderException> kind, String answer) {
        assertThrows(kind, () -> new ContactSlot().power(2).run(new Script(POWER_ON, answer)));
    }
}
