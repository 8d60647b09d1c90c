package org.acrkit;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import org.junit.Test;

/** Swipes from a virtual reader, and from the frames in test-vectors. */
public class SwipeTest extends Fixture {
    @Test
    public void readsASwipe() throws AcrException {
        Swipe swipe = connect("acr31,swipe=500,battery=8").awaitSwipe(WAIT);
        assertTrue(swipe.isBatteryLow() && !swipe.isDukpt());
        assertNull(swipe.getKsn());
        assertEquals(Track.State.ENCRYPTED, swipe.getTrack1().getState());
        try (DecryptedSwipe card = swipe.decrypt()) {
            assertTrue(card.isFactoryKey());
            assertEquals(VirtualReader.TRACK1, card.getTrack1().getText());
            assertEquals(VirtualReader.TRACK2, Native.string(card.getTrack2().getBytes()));
            TrackFields fields = card.getFields();
            assertEquals("4111111111111111", fields.getPan());
            assertEquals("411111******1111", fields.getMaskedPan());
            assertEquals("DOE/JANE", fields.getName());
            assertEquals("2912", fields.getExpiry());
            assertEquals("101", fields.getServiceCode());
            assertEquals("123456789", Native.string(fields.getDiscretionaryData()));
            assertTrue(fields.isLuhnOk());
        }
    }

    @Test
    public void keepsTheNumberOutOfLogsAndWipesIt() throws AcrException {
        Swipe swipe = connect("acr31,swipe=500").awaitSwipe(WAIT);
        DecryptedSwipe card = swipe.decrypt();
        TrackFields fields = card.getFields();
        assertEquals(";411111******1111=2912101*******?", card.getTrack2().getMaskedText());
        assertFalse(("" + swipe + card + card.getTrack1() + fields).contains("4111111"));
        Stripe stripe = card.getStripe();
        assertEquals("PAYMENT 411111******1111", stripe.toString());
        card.close();
        assertEquals("", stripe.getPan());
        assertEquals("", card.getTrack1().getText() + card.getTrack2().getText() + fields.getPan());
        assertEquals(0, fields.getPanBytes().length);
    }

    @Test
    public void takesTheFieldsFromTrack2IfTrack1HasNone() throws AcrException {
        AudioReader reader = connect("acr31");
        for (String track1 : new String[] {null, "%MEMBER 42?"}) {
            sim.swipe(track1, VirtualReader.TRACK2);
            assertEquals("2912", reader.awaitSwipe(WAIT).decrypt().getFields().getExpiry());
        }
        sim.swipe("%MEMBER 42?", null);
        assertFails(Status.NOT_BANK_CARD, reader.awaitSwipe(WAIT).decrypt()::getFields);
    }

    @Test
    public void decryptsTheVectors() throws AcrException, IOException {
        int checked = 0;
        for (String line : Files.readAllLines(ROOT.resolve("test-vectors/swipes.tsv"))) {
            String[] row = line.split("\t");
            if (row.length == 5 && row[3].startsWith(";")) {
                byte[] key = hex(row[1].substring(4));
                SwipeKeys keys = row[1].startsWith("aes") ? new SwipeKeys().aesKey(key) : new SwipeKeys().bdk(key);
                DecryptedSwipe card = Swipe.parse(hex(row[4])).decrypt(keys);
                assertEquals(row[0], row[3], card.getTrack2().getText());
                assertEquals(row[0], row[2].startsWith("jis2"), card.getTrack1().isJis2());
                checked++;
            }
        }
        assertTrue(checked >= 6);
    }

    @Test
    public void givesOneResultForEachQuirkyCard() throws AcrException, IOException {
        int checked = 0;
        for (String line : Files.readAllLines(ROOT.resolve("test-vectors/stripes.tsv"))) {
            String[] row = line.split("\t", -1);
            if (row.length == 5 && row[2].contains("|")) {
                Stripe card = Stripe.parse(row[0].isEmpty() ? null : Native.utf8(row[0]), Native.utf8(row[1]));
                assertEquals(row[2], String.join("|", card.getKind().name().toLowerCase(Locale.ROOT),
                        card.tracksAgree() ? "agree" : "disagree", card.getPan(), card.getMaskedName(),
                        card.getExpiry(), card.getServiceCode()));
                checked++;
            }
        }
        assertEquals(12, checked);
    }

    @Test
    public void givesALicenceOnlyOnRequestAndWipesIt() throws AcrException {
        AudioReader reader = connect("acr31");
        sim.swipe("%TXAUSTIN^DOE$JANE$Q^12 EXAMPLE ST^?", ";63601512345678=290719850704?");
        DecryptedSwipe card = reader.awaitSwipe(WAIT).decrypt();
        assertFails(Status.NOT_BANK_CARD, card::getFields);
        Licence licence = card.getLicence();
        assertEquals("TX|AUSTIN|DOE$JANE$Q|12 EXAMPLE ST|636015|12345678|2907|19850704",
                String.join("|", licence.getJurisdiction(), licence.getCity(), licence.getName(), licence.getAddress(),
                        licence.getIssuer(), licence.getNumber(), licence.getExpiry(), licence.getBirthDate()));
        assertFalse(("" + card + card.getStripe() + licence + card.getTrack1().getMaskedText()).contains("DOE"));
        card.close();
        assertEquals("", licence.getName());
        assertFails(Status.WRONG_CARD, () -> Licence.parse(null, Native.utf8(VirtualReader.TRACK2)));
    }

    @Test
    public void givesTheEncryptedPartsWithoutAKey() throws AcrException, IOException {
        Swipe swipe = vector("dukpt-all-fields");
        assertArrayEquals(Arrays.copyOfRange(swipe.getFrame(), 5, 85), swipe.getEncrypted(Swipe.Part.TRACK1));
        assertArrayEquals(Arrays.copyOfRange(swipe.getFrame(), 137, 141), swipe.getEncrypted(Swipe.Part.TRACK2_MAC));
        assertNull(swipe.getEncrypted(Swipe.Part.AES_BLOCK));
        assertEquals(128, vector("aes-factory-key").getEncrypted(Swipe.Part.AES_BLOCK).length);
    }

    @Test
    public void showsWhatNeedsNoKey() throws AcrException, IOException {
        Swipe swipe = vector("dukpt-all-fields");
        assertEquals("41111********111", swipe.getTrack2().getFields().getMaskedPan());
        assertSays("******", swipe.getTrack1().getMaskedText());
        Swipe bad = vector("aes-both-bad");
        assertEquals(EnumSet.of(Track.ReadError.LRC), bad.getTrack1().getErrors());
        assertEquals("", bad.getTrack1().getMaskedText());
        assertThrows(AcrException.BadSwipe.class, bad::decrypt);
    }

    @Test
    public void neverFallsBackToTheFactoryKey() throws AcrException, IOException {
        Swipe swipe = vector("aes-factory-key");
        assertFails(Status.WRONG_KEY, () -> swipe.decrypt(new SwipeKeys().aesKey(new byte[16])));
        assertFails(Status.NO_KEY, () -> swipe.decrypt(new SwipeKeys().aesKey(null)));
        assertFails(Status.NO_KEY, () -> swipe.decrypt(new SwipeKeys().forbidFactoryKey(true)));
        assertSays("aesKey must be 16 bytes, not 15",
                assertFails(Status.ARG, () -> swipe.decrypt(new SwipeKeys().aesKey(new byte[15]))));
        assertFails(Status.FORMAT, () -> Swipe.parse(new byte[100_000]));
        assertFails(Status.ARG, () -> Swipe.parse(null));
    }

    /** The values of ANSI X9.24-1:2009, annex A. */
    @Test
    public void derivesDukptKeys() throws AcrException {
        byte[] ksn = hex("FFFF9876543210E00001");
        byte[] ipek = Keys.deriveIpek(hex("0123456789ABCDEFFEDCBA9876543210"), ksn);
        assertHex("6AC292FAA1315B4D858AB3A3D7D5933A", ipek);
        assertHex("042666B49184CFA368DE9628D0397BC9", Keys.deriveKey(ipek, ksn, Keys.Variant.TRANSACTION));
        assertHex("448D3F076D8304036A55A3D7E0055A78", Keys.deriveKey(ipek, ksn, Keys.Variant.DATA_REQUEST));
        assertEquals(1, Keys.counter(ksn));
        assertHex("66E94B", Keys.checkValue(Keys.Cipher.AES, new byte[16]));
        assertFails(Status.ARG, () -> Keys.counter(new byte[3]));
        assertFails(Status.ARG, () -> Keys.deriveIpek(null, ksn));
    }

    private static Swipe vector(String name) throws AcrException, IOException {
        String row = Files.readAllLines(ROOT.resolve("test-vectors/swipes.tsv")).stream()
                .filter(line -> line.startsWith(name + "\t")).findFirst().get();
        return Swipe.parse(hex(row.split("\t")[4]));
    }
}
