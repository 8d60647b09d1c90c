package org.acrkit;

/** The tracks of a swipe in the clear. Closing it wipes them. Use it from one thread at a time. */
public final class DecryptedSwipe implements AutoCloseable {
    private final boolean factoryKey;
    private final Track track1;
    private final Track track2;
    private Stripe stripe;
    private Licence licence;

    DecryptedSwipe(Native results) {
        results.flag(); // Swipe has these three
        results.flag();
        factoryKey = results.flag();
        results.bytes();
        track1 = new Track(results);
        track2 = new Track(results);
    }

    /** Whether it was encrypted with the published factory key, so that anyone can read or forge it. */
    public boolean isFactoryKey() {
        return factoryKey;
    }

    /** Track 1, or a JIS II track. */
    public Track getTrack1() {
        return track1;
    }

    /** Track 2. */
    public Track getTrack2() {
        return track2;
    }

    /** The card's kind, its fields from both tracks, and whether those agree. It is wiped with this. */
    public Stripe getStripe() throws AcrException {
        if (stripe == null) {
            stripe = Stripe.parse(track1.ownBytes(), track2.ownBytes());
        }
        return stripe;
    }

    /** A driving licence's fields, which are wiped with this. {@link Status#WRONG_CARD} for any other card. */
    public Licence getLicence() throws AcrException {
        if (licence == null) {
            licence = Licence.parse(track1.ownBytes(), track2.ownBytes());
        }
        return licence;
    }

    /**
     * One track's fields: those of track 1, or else of track 2. They are wiped with this. To charge a card, use
     * {@link #getStripe()}, which compares the tracks.
     */
    public TrackFields getFields() throws AcrException {
        if (getStripe().getKind() != Stripe.Kind.PAYMENT) {
            throw AcrException.of(Status.NOT_BANK_CARD, null);
        }
        try {
            return (track1.hasText() ? track1 : track2).getFields();
        } catch (AcrException notOnTrack1) {
            return track2.getFields();
        }
    }

    @Override
    public void close() {
        track1.wipe();
        track2.wipe();
        if (stripe != null) {
            stripe.close();
        }
        if (licence != null) {
            licence.close();
        }
    }

    @Override
    public String toString() {
        return "decrypted swipe: " + track1 + ", " + track2;
    }
}
