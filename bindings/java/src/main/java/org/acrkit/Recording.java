package org.acrkit;

/** A reader's audio; see {@link AudioReader#startRecording}. */
public final class Recording {
    /** A 16-bit WAV file of three channels: left, right and microphone. {@code acrkit decode} reads it. */
    public final byte[] wav;
    /**
     * Whether a swipe was noticed in it, or an APDU or a step of provisioning was under way. If so, do not pass it on.
     * A swipe too distorted to notice, or speech near a headset, is not detected.
     */
    public final boolean mayHoldSecrets;

    Recording(byte[] wav, boolean mayHoldSecrets) {
        this.wav = wav;
        this.mayHoldSecrets = mayHoldSecrets;
    }
}
