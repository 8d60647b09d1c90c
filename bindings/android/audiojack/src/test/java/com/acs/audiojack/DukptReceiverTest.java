package com.acs.audiojack;

import static com.acs.audiojack.Vectors.bytes;
import static com.acs.audiojack.Vectors.hex;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.Test;

/** Against ANSI X9.24-1's keys, and those that ACS's library gives. */
public class DukptReceiverTest {
    private static final byte[] KSN = bytes("FFFF9876543210E00000");
    private static final byte[] IPEK = bytes("6AC292FAA1315B4D858AB3A3D7D5933A");
    private static final byte[] FIRST_KEY = bytes("042666B49184CFA368DE9628D0397BC9");

    @Test
    public void stepsThroughTheStandardsKeys() throws IOException {
        Map<String, String> keys = Vectors.rows("dukpt.tsv").stream()
                .collect(Collectors.toMap(row -> row[0], row -> row[1]));
        DukptReceiver receiver = new DukptReceiver();
        receiver.setKeySerialNumber(KSN);
        assertEquals(0, receiver.getEncryptionCounter());
        assertNull(receiver.getKey());
        receiver.loadInitialKey(IPEK);
        for (int counter = 1; counter <= 0x15; counter++) {
            assertEquals(counter, receiver.getEncryptionCounter());
            assertEquals(keys.get(hex(receiver.getKeySerialNumber())), hex(receiver.getKey()));
        }
        while (receiver.getEncryptionCounter() <= 0x7FE) {
            receiver.getKey();
        }
        assertEquals("FFFF9876543210E00800", hex(receiver.getKeySerialNumber()));
        receiver.loadInitialKey(IPEK);
        assertEquals(hex(FIRST_KEY), hex(receiver.getKey()));
    }

    @Test
    public void variantsAndMac() {
        assertEquals("042666B49184CF5C68DE9628D0397B36", hex(DukptReceiver.generatePinEncryptionKey(FIRST_KEY)));
        assertEquals("042666B4918430A368DE9628D03984C9", hex(DukptReceiver.generateMacRequestKey(FIRST_KEY)));
        assertEquals("042666B46E84CFA368DE96282F397BC9", hex(DukptReceiver.generateMacResponseKey(FIRST_KEY)));
        assertEquals("448D3F076D8304036A55A3D7E0055A78",
                hex(DukptReceiver.generateDataEncryptionRequestKey(FIRST_KEY)));
        assertEquals("AD7BFC8B06AD3A08A560B4105CF8D9E5",
                hex(DukptReceiver.generateDataEncryptionResponseKey(FIRST_KEY)));
        assertEquals("9CCC78173FC4FB64", hex(DukptReceiver.generateMac(DukptReceiver.generateMacRequestKey(FIRST_KEY),
                "4012345678909D987".getBytes(StandardCharsets.US_ASCII))));
        assertThrows(IllegalArgumentException.class, () -> DukptReceiver.generateMac(FIRST_KEY, new byte[0]));
        assertThrows(IllegalArgumentException.class, () -> DukptReceiver.generateMacRequestKey(new byte[24]));
    }

    @Test
    public void serialNumbers() {
        assertTrue(DukptReceiver.compareKeySerialNumber(KSN, bytes("FFFF9876543210FFFFFF")));
        assertFalse(DukptReceiver.compareKeySerialNumber(KSN, bytes("FFFF9876543210C00000")));
        assertFalse(DukptReceiver.compareKeySerialNumber(KSN, null));
        assertFalse(DukptReceiver.compareKeySerialNumber(new byte[9], new byte[9]));
        assertEquals(0x1FF800, DukptReceiver.getEncryptionCounter(bytes("FFFF9876543210FFF800")));
        assertThrows(IllegalArgumentException.class, () -> DukptReceiver.getEncryptionCounter(new byte[8]));
    }
}
