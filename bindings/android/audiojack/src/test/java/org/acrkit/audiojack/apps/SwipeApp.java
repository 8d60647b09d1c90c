package org.acrkit.audiojack.apps;

import com.acs.audiojack.AesTrackData;
import com.acs.audiojack.AudioJackReader;
import com.acs.audiojack.DukptReceiver;
import com.acs.audiojack.DukptTrackData;
import com.acs.audiojack.Track1Data;
import com.acs.audiojack.Track2Data;
import com.acs.audiojack.TrackData;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.function.Consumer;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** An app that decrypts swipes by itself, with the platform's ciphers. */
final class SwipeApp implements AudioJackReader.OnTrackDataAvailableListener {
    private final byte[] key;
    private final Consumer<String> screen;

    /** The key is the AES key or the initial DUKPT key. */
    SwipeApp(byte[] key, Consumer<String> screen) {
        this.key = key;
        this.screen = screen;
    }

    @Override
    public void onTrackDataAvailable(AudioJackReader reader, TrackData swipe) {
        try {
            if (swipe.getTrack1ErrorCode() != TrackData.TRACK_ERROR_SUCCESS) {
                screen.accept("error " + swipe.getTrack1ErrorCode());
            } else if (swipe instanceof AesTrackData) {
                showAes(reader, (AesTrackData) swipe);
            } else {
                showDukpt((DukptTrackData) swipe);
            }
        } catch (GeneralSecurityException failure) {
            screen.accept(failure.toString());
        }
    }

    private void showAes(AudioJackReader reader, AesTrackData swipe) throws GeneralSecurityException {
        byte[] clear = decrypt("AES", key, swipe.getTrackData());
        if (!reader.verifyData(clear)) {
            throw new GeneralSecurityException("wrong key");
        }
        show(new Track1Data(clear, 0, swipe.getTrack1Length()), new Track2Data(clear, 79, swipe.getTrack2Length()));
    }

    private void showDukpt(DukptTrackData swipe) throws GeneralSecurityException {
        DukptReceiver receiver = new DukptReceiver();
        receiver.setKeySerialNumber(swipe.getKeySerialNumber());
        receiver.loadInitialKey(key);
        byte[] transactionKey;
        do {
            transactionKey = receiver.getKey();
        } while (receiver.getEncryptionCounter() <= DukptReceiver.getEncryptionCounter(swipe.getKeySerialNumber()));
        show(new Track1Data(open(transactionKey, swipe.getTrack1Data(), swipe.getTrack1Mac())),
                new Track2Data(open(transactionKey, swipe.getTrack2Data(), swipe.getTrack2Mac())));
    }

    private void show(Track1Data one, Track2Data two) {
        screen.accept(one.getName() + " " + two.getPrimaryAccountNumber() + " " + two.getExpirationDate());
    }

    private static String open(byte[] transactionKey, byte[] track, byte[] mac) throws GeneralSecurityException {
        byte[] dataKey = Arrays.copyOf(DukptReceiver.generateDataEncryptionRequestKey(transactionKey), 24);
        System.arraycopy(dataKey, 0, dataKey, 16, 8);
        byte[] clear = decrypt("DESede", dataKey, track);
        byte[] expected = DukptReceiver.generateMac(DukptReceiver.generateMacRequestKey(transactionKey), clear);
        if (!Arrays.equals(mac, Arrays.copyOf(expected, 4))) {
            throw new GeneralSecurityException("wrong MAC");
        }
        return new String(clear, 1, clear.length - 1, StandardCharsets.US_ASCII);
    }

    private static byte[] decrypt(String algorithm, byte[] secret, byte[] data) throws GeneralSecurityException {
        Cipher cipher = Cipher.getInstance(algorithm + "/CBC/NoPadding");
        cipher.init(Cipher.DECRYPT_MODE, new SecretKeySpec(secret, algorithm),
                new IvParameterSpec(new byte[cipher.getBlockSize()]));
        return cipher.doFinal(data);
    }
}
