package org.acrkit;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.util.EnumSet;
import org.junit.Test;

/** Key injection, in two halves and in one. */
public class ProvisioningTest extends Fixture {
    private static final byte[] FACTORY = new byte[16];
    private static final byte[] MASTER = hex("0F1E2D3C4B5A69788796A5B4C3D2E1F0");
    private static final byte[] BDK = hex("0123456789ABCDEFFEDCBA9876543210");
    private static final byte[] KSN = hex("FFFF9876543210E00000");

    @Test
    public void aServerProvisionsThroughThePhone() throws AcrException {
        AudioReader phone = connect("acr31");
        ProvisionOptions options = new ProvisionOptions(FACTORY).newMasterKey(MASTER).bdk(BDK, KSN).dukpt(true)
                .trackOptions(TrackOption.TRACK2_ENCRYPTED, TrackOption.TRACK1_MASKED);
        try (Provisioning server = Provisioning.open(options)) {
            byte[] request = server.start();
            assertFails(Status.FORMAT, () -> server.next(new byte[3]));
            while (request != null) {
                request = server.next(phone.relay(request));
            }
            assertEquals("master key held NEW, AES key NOT_ASKED, custom ID NOT_ASKED, DUKPT key DONE, track options "
                    + "DONE, DUKPT DONE, new master key DONE", server.getReport().toString());
        }
        assertTrue(phone.readDukpt());
        assertEquals(EnumSet.of(TrackOption.TRACK2_ENCRYPTED, TrackOption.TRACK1_MASKED), phone.readTrackOptions());

        sim.swipe();
        Swipe onServer = Swipe.parse(phone.awaitSwipe(WAIT).getFrame());
        assertHex("FFFF9876543210E00001", onServer.getKsn());
        assertFails(Status.NO_KEY, onServer::decrypt);
        SwipeKeys keys = new SwipeKeys().ipek(Keys.deriveIpek(BDK, KSN));
        assertEquals(VirtualReader.TRACK2, onServer.decrypt(keys).getTrack2().getText());
    }

    @Test
    public void aBenchRunsBothHalves() throws AcrException {
        AudioReader reader = connect("acr31");
        ProvisionReport report = reader.provision(new ProvisionOptions(FACTORY).aesKey(MASTER).customId(KSN)
                .ipek(BDK, KSN).dukpt(false).attempts(2));
        assertEquals(ProvisionReport.KeyHeld.OLD, report.masterKeyHeld);
        assertEquals(ProvisionReport.Outcome.DONE, report.aesKey);
        assertArrayEquals(KSN, reader.readCustomId());
        sim.swipe();
        assertFalse(reader.awaitSwipe(WAIT).decrypt(new SwipeKeys().aesKey(MASTER)).isFactoryKey());
    }

    @Test
    public void aFailureCarriesTheReport() throws AcrException {
        AudioReader reader = connect("acr31");
        ProvisionReport report = assertFails(Status.WRONG_MASTER_KEY,
                () -> reader.provision(new ProvisionOptions(MASTER).aesKey(BDK))).getProvisionReport();
        assertEquals(ProvisionReport.KeyHeld.OTHER, report.masterKeyHeld);
        assertEquals(ProvisionReport.Outcome.NOT_DONE, report.aesKey);
    }

    @Test
    public void aBadKeyIsRefusedAndNotLeftOut() throws AcrException {
        AudioReader reader = connect("acr31");
        assertSays("newMasterKey must be 16 bytes", assertFails(Status.ARG,
                () -> reader.provision(new ProvisionOptions(FACTORY).aesKey(BDK).newMasterKey(new byte[8]))));
        assertFails(Status.ARG, () -> Provisioning.open(new ProvisionOptions(FACTORY).aesKey(null)));
        assertFails(Status.ARG, () -> Provisioning.open(new ProvisionOptions(null)));
        assertFails(Status.FORMAT, () -> reader.relay(new byte[5]));
        assertEquals(0, reader.getTimeMillis());
    }

    @Test
    public void aServerLearnsTheDeviceIdAndKeepsOnlyABlob() throws AcrException {
        AudioReader phone = connect("acr31");
        assertArrayEquals(phone.readDeviceId(), Provisioning.readDeviceId(phone.relay(Provisioning.askDeviceId())));
        byte[] blob;
        byte[] request;
        try (Provisioning server = Provisioning.open(new ProvisionOptions(FACTORY).newMasterKey(MASTER))) {
            request = server.start();
            blob = server.save(BDK);
        }
        while (request != null) {
            try (Provisioning server = Provisioning.resume(blob, BDK)) {
                request = server.next(phone.relay(request));
                blob = server.save(BDK);
            }
        }
        byte[] last = blob;
        try (Provisioning server = Provisioning.resume(last, BDK)) {
            assertEquals(ProvisionReport.KeyHeld.NEW, server.getReport().masterKeyHeld);
        }
        assertSays("another key", assertFails(Status.WRONG_KEY, () -> Provisioning.resume(last, MASTER)));
        assertFails(Status.ARG, () -> Provisioning.resume(last, null));
    }

    @Test
    public void keysAreTakenAsPeopleHoldThem() throws AcrException {
        byte[] first = hex("5B1C7A93E4086DF2C4D5E6F708192A3B");
        byte[] key = Keys.combine(Keys.Cipher.TDES, first, hex("11111111222222223333333344444444"),
                hex("4B2E2EE54F81823F093A6F5C3A095C6F"));
        assertArrayEquals(BDK, key);
        assertArrayEquals(BDK, Keys.combine(Keys.Cipher.TDES, hex("0123456789ABCDEFFEDCBA98765432100123456789ABCDEF")));
        Keys.verify(Keys.Cipher.TDES, key, hex("08D7B4"));
        assertSays("check value", assertFails(Status.WRONG_KEY,
                () -> Keys.verify(Keys.Cipher.TDES, first, hex("08D7B4"))));
        assertSays("cancel out", assertFails(Status.ARG, () -> Keys.combine(Keys.Cipher.AES, first, first)));
        assertFails(Status.ARG, () -> Keys.combine(Keys.Cipher.AES, first, null));
        assertFails(Status.ARG, () -> Keys.combine(Keys.Cipher.AES));
        assertFails(Status.ARG, () -> Keys.combine(Keys.Cipher.AES, first, BDK, MASTER, FACTORY));
        assertEquals(Keys.Weakness.PUBLISHED, Keys.findWeakness(Keys.Cipher.TDES, key));
        assertEquals(Keys.Weakness.ZERO, Keys.findWeakness(Keys.Cipher.AES, FACTORY));
        assertEquals(Keys.Weakness.NONE, Keys.findWeakness(Keys.Cipher.AES, first));
        assertArrayEquals(KSN, Keys.parseKsn("FFFF987654 3210E 00000"));
    }
}
