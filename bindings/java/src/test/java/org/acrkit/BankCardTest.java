package org.acrkit;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import java.util.List;
import org.junit.Test;

/** The virtual bank card in both slots, and BER-TLV. */
public class BankCardTest extends Fixture {
    @Test
    public void readsInBothSlots() throws AcrException {
        Card[] slots = {connect("acr35,card=emv").openContactless(), open("acr39,card=emv").connectUsb()};
        for (Card slot : slots) {
            slot.powerOn();
            BankCard card = new BankCard(slot);
            BankCard.Application application = card.listApplications().get(0);
            assertHex("A0000000031010", application.aid);
            assertEquals(1, application.priority);
            assertEquals("TEST CARD", card.read(application.aid).application.label);
            assertFails(Status.WRONG_CARD, () -> card.read(hex("A0000000041010")));
            BankCard.Account account = card.read();
            assertEquals("4111111111111111", account.getPan());
            assertEquals("411111******1111", account.toString());
            assertEquals("2912", account.expiry);
            account.close();
            assertEquals(0, account.getPanBytes().length);
        }
    }

    @Test
    public void anotherCardHasNoApplications() throws AcrException {
        Card slot = open("acr39,card=mcu-t0").connectUsb();
        slot.powerOn();
        assertTrue(new BankCard(slot).listApplications().isEmpty());
        assertFails(Status.WRONG_CARD, new BankCard(slot)::read);
    }

    @Test
    public void parsesTlv() throws AcrException {
        byte[] bytes = hex("70 06 5F24 03 291231 00 50 00");
        List<Tlv> objects = Tlv.parse(bytes);
        assertEquals(2, objects.size());
        assertEquals(0x5F24, objects.get(0).children().get(0).tag);
        assertTrue(objects.get(1).children().isEmpty());
        assertHex("291231", Tlv.find(bytes, 0x5F24).value);
        assertNull(Tlv.find(bytes, 0x5A));
        assertFails(Status.FORMAT, () -> Tlv.parse(hex("70 06 5F")));
    }
}
