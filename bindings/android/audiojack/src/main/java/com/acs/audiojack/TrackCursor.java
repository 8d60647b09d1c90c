package com.acs.audiojack;

/** Takes the fields of a track one after another. Past the end of the track, every field is empty. */
final class TrackCursor {
    private final String text;
    private int position;

    TrackCursor(String text) {
        this.text = text;
    }

    /** Turns each byte into a character: its bits under the mask, counted from the alphabet's first character. */
    static String characters(byte[] buffer, int offset, int count, int mask, char first) {
        StringBuilder characters = new StringBuilder(count);
        for (int i = 0; i < count; i++) {
            characters.append((char) (first + (buffer[offset + i] & mask)));
        }
        return characters.toString();
    }

    String take(int count) {
        int start = position;
        position = Math.min(text.length(), start + count);
        return text.substring(start, position);
    }

    /** Passes the separator too. Without one, it takes all the rest. */
    String takeUpTo(char separator) {
        int end = text.indexOf(separator, position);
        String field = take((end < 0 ? text.length() : end) - position);
        take(1);
        return field;
    }
}
