package org.acrkit;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.util.Arrays;
import org.junit.Test;

/** A MIFARE Classic with a key for each sector, and its dump. */
public class DumpTest extends Fixture {
    private static final byte[] FACTORY = hex("FFFFFFFFFFFF");
    private static final byte[] KEY_A = hex("A0A1A2A3A4A5");
    private static final byte[] KEY_B = hex("B0B1B2B3B4B5");

    /** Key A reads sector 1, and key B writes it. Sector 2 has keys that no test knows. */
    private MifareClassic usedCard() throws AcrException {
        ContactlessCard slot = connect("acr35,card=classicmini").openContactless();
        slot.powerOn();
        MifareClassic card = new MifareClassic(slot, CardKind.CLASSIC_MINI);
        MemoryOptions bold = new MemoryOptions().code(FACTORY).allow(Allow.IRREVERSIBLE);
        card.write(112, hex("A0A1A2A3A4A578778800B0B1B2B3B4B5"), bold);
        card.write(176, hex("01020304050678778800010203040506"), bold);
        return card;
    }

    @Test
    public void aDumpKeepsWhatTheKeysOpen() throws AcrException {
        int[] progress = new int[2];
        try (ClassicKeys keys = new ClassicKeys(KEY_B, FACTORY, KEY_A);
                MemoryDump dump = usedCard().dump(new MemoryOptions().keys(keys).progress((done, total) -> {
                    progress[0] = done;
                    progress[1] = total;
                }))) {
            assertArrayEquals(hex("A0A1A2A3A4A578778800B0B1B2B3B4B5"), Arrays.copyOfRange(dump.getBytes(), 112, 128));
            assertTrue(dump.isKnown(127));
            assertFalse(dump.isKnown(128));
            assertFalse(dump.isKnown(191));
            assertTrue(dump.isKnown(192));
            assertArrayEquals(KEY_B, keys.get(1, KeyType.B));
            assertNull(keys.get(2, KeyType.A));
            assertArrayEquals(new int[] {320, 320}, progress);
        }
    }

    @Test
    public void aWriteFindsTheKeyThatMayWrite() throws AcrException {
        MifareClassic card = usedCard();
        ClassicKeys keys = new ClassicKeys(KEY_A).set(1, KeyType.B, KEY_B);
        MemoryOptions options = new MemoryOptions().keys(keys);
        card.write(64, hex("C0DE"), options);
        assertEquals((byte) 0xDE, card.read(65, 1, options)[0]);
        assertFails(Status.WRONG_CODE, () -> card.dump(128, 64, options));
        assertFails(Status.ARG, () -> card.dump(0, -1, options));
        assertThrows(IllegalArgumentException.class, () -> keys.add(new byte[5]));
        keys.close();
        assertFails(Status.WRONG_CODE, () -> card.read(64, 1, options));
    }
}
