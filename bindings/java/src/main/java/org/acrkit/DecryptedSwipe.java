package org.acrkit;

/** The tracks of a swipe in the clear. Closing it wipes them. Use it from one thread at a time. */
public final class DecryptedSwipe implements AutoCloseable {
    private final boolean factoryKey;
    private final Track track1;
    private final Track track2;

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

    /** A bank card's fields: from track 1, which has the name, or else from track 2. They are wiped with this. */
    public TrackFields getFields() throws AcrException {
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
    }

    @Override
    public String toString() {
        return "decrypted swipe: " + track1 + ", " + track2;
    }
}
