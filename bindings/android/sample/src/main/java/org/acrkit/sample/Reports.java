package org.acrkit.sample;

import android.content.Context;
import android.hardware.usb.UsbDevice;
import java.util.Locale;
import org.acrkit.AcrException;
import org.acrkit.Acrkit;
import org.acrkit.AudioReader;
import org.acrkit.ContactCard;
import org.acrkit.ContactlessCard;
import org.acrkit.DecryptedSwipe;
import org.acrkit.Diagnosis;
import org.acrkit.ReaderStatus;
import org.acrkit.Stripe;
import org.acrkit.Swipe;
import org.acrkit.android.UsbReaders;

/** What the sample does with a reader, each with its outcome in words. Those that take a reader or device block. */
final class Reports {
    private static final long TAP_MILLIS = 30_000;
    private static final int EMPTY_BATTERY = 8;

    private Reports() {
    }

    static String status(AudioReader reader) throws AcrException {
        ReaderStatus status = reader.readStatus();
        String battery = status.batteryLevel >= EMPTY_BATTERY ? "under 2.3 V"
                : String.format(Locale.ROOT, "at least %.1f V", 3.0 - 0.1 * status.batteryLevel);
        return "Firmware " + reader.readFirmware() + "\nBattery " + battery + "\nSleeps after "
                + status.sleepTimeoutSeconds + " s";
    }

    /** A payment app would send swipe.getFrame() to its server, and hold no key. This uses the factory's. */
    static String swipe(Swipe swipe) {
        try (DecryptedSwipe card = swipe.decrypt()) {
            Stripe stripe = card.getStripe();
            if (stripe.getKind() == Stripe.Kind.PAYMENT && stripe.tracksAgree()) {
                return stripe.getMaskedPan() + "\n" + stripe.getMaskedName();
            }
            return "The swipe was read, but this card cannot be charged";
        } catch (AcrException failure) {
            return problem(failure);
        }
    }

    static String tap(AudioReader reader) throws AcrException {
        try (ContactlessCard slot = reader.openContactless()) {
            byte[] atr = slot.awaitCard(TAP_MILLIS);
            return "UID " + hex(slot.readUid()) + "\nATR " + hex(atr);
        } catch (AcrException.Timeout nobodyCame) {
            return "No card was tapped";
        }
    }

    static String usb(Context context, UsbDevice device) throws AcrException {
        try (ContactCard slot = UsbReaders.open(context, device)) {
            slot.awaitInsertion(Acrkit.FOREVER);
            return slot.describeUsb().model + "\nATR " + hex(slot.powerOn());
        }
    }

    static String doctor(AudioReader reader) throws AcrException {
        Diagnosis diagnosis = reader.diagnose();
        StringBuilder text = new StringBuilder(diagnosis.findings.isEmpty() ? "All is well\n" : "");
        for (Diagnosis.Finding finding : diagnosis.findings) {
            text.append(finding.getText()).append('\n');
        }
        text.append(String.format(Locale.ROOT, "%d of %d requests answered, latency %d ms\n",
                diagnosis.requests - diagnosis.unanswered, diagnosis.requests, diagnosis.latencyMillis));
        return text + String.format(Locale.ROOT, "Level %.0f dBFS, Eb/N0 %.0f dB, %.0f bit/s",
                diagnosis.signal.levelDbfs, diagnosis.signal.ebn0Db, diagnosis.signal.measuredRate);
    }

    /** The library's messages suit a user, except that its advice on a permission is meant for a programmer. */
    static String problem(AcrException problem) {
        if (problem instanceof AcrException.Permission) {
            return "The reader answers through the microphone: allow it, here or in this app's settings";
        }
        return problem.getMessage();
    }

    private static String hex(byte[] bytes) {
        StringBuilder text = new StringBuilder();
        for (byte each : bytes) {
            text.append(String.format("%02X", each));
        }
        return text.toString();
    }
}
