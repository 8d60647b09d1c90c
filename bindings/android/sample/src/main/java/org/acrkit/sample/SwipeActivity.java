package org.acrkit.sample;

import android.Manifest;
import android.app.Activity;
import android.media.AudioManager;
import android.os.Bundle;
import android.view.Gravity;
import android.widget.TextView;
import org.acrkit.AcrException;
import org.acrkit.AudioReader;
import org.acrkit.DecryptedSwipe;
import org.acrkit.ReaderListener;
import org.acrkit.Stripe;
import org.acrkit.Swipe;
import org.acrkit.android.AudioJack;

/** Shows each swiped card, masked, or else what stands in the way. */
public final class SwipeActivity extends Activity implements ReaderListener {
    private TextView screen;
    private AudioReader reader;

    @Override
    protected void onCreate(Bundle saved) {
        super.onCreate(saved);
        screen = new TextView(this);
        screen.setGravity(Gravity.CENTER);
        screen.setTextAppearance(android.R.style.TextAppearance_Large);
        screen.setKeepScreenOn(true);
        setContentView(screen);
        setVolumeControlStream(AudioManager.STREAM_MUSIC);
        if (saved == null) {
            // No need to wait for the answer: the reader starts by itself once the permission is there.
            requestPermissions(new String[] {Manifest.permission.RECORD_AUDIO}, 0);
        }
    }

    @Override
    protected void onStart() {
        super.onStart();
        screen.setText("Waking the reader");
        try {
            reader = AudioJack.open(this);
            reader.setListener(this::runOnUiThread, this);
        } catch (AcrException problem) {
            onProblem(problem);
        }
    }

    @Override
    protected void onStop() {
        if (reader != null) {
            reader.close();
        }
        super.onStop();
    }

    @Override
    public void onReady() {
        screen.setText("Swipe a card");
    }

    /** A payment app would send swipe.getFrame() to its server, and hold no key. This uses the factory's. */
    @Override
    public void onSwipe(Swipe swipe) {
        try (DecryptedSwipe card = swipe.decrypt()) {
            Stripe stripe = card.getStripe();
            if (stripe.getKind() == Stripe.Kind.PAYMENT && stripe.tracksAgree()) {
                screen.setText(String.format("%s%n%s", stripe.getMaskedPan(), stripe.getMaskedName()));
            } else {
                screen.setText("This card cannot be charged");
            }
        } catch (AcrException problem) {
            onProblem(problem);
        }
    }

    @Override
    public void onProblem(AcrException problem) {
        screen.setText(problem.getMessage());
    }
}
