package org.acrkit;

import androidx.annotation.Nullable;
import androidx.annotation.WorkerThread;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The NDEF message on a tag of NFC Forum type 2, 3 or 4 or a MIFARE Classic.
 * Text from a tag is untrusted: escape it before display.
 */
public final class Ndef {
    /** Whether a record is a text or a URI. */
    public enum Kind {
        OTHER, TEXT, URI
    }

    /** A message, which never changes. It can be built up to 32766 bytes. */
    public static final class Message {
        /** With no records. Writing it empties a tag. */
        public static final Message EMPTY = new Message(new byte[0]);

        private final byte[] bytes;

        private Message(byte[] bytes) {
            this.bytes = bytes;
        }

        /** Takes a message's bytes. {@link Status#FORMAT} if they are broken. */
        public static Message parse(byte[] bytes) throws AcrException {
            Native.call(call -> nativeParse(call, bytes));
            return new Message(bytes.clone());
        }

        /** This message and a text record, in a language such as "en" or "pt-BR". */
        public Message withText(String language, String text) throws AcrException {
            return built(call -> nativeAddText(call, bytes, Native.utf8(language), Native.utf8(text)));
        }

        /** This message and a URI record. */
        public Message withUri(String uri) throws AcrException {
            return built(call -> nativeAddUri(call, bytes, Native.utf8(uri)));
        }

        /** This message and a smart poster, which is a URI with a title. The title and its language may be null. */
        public Message withSmartPoster(String uri, @Nullable String language, @Nullable String title)
                throws AcrException {
            return built(
                    call -> nativeAddPoster(call, bytes, Native.utf8(uri), Native.utf8(language), Native.utf8(title)));
        }

        /** This message and data of a MIME type such as "text/vcard". */
        public Message withMedia(String type, byte[] data) throws AcrException {
            return built(call -> nativeAddMedia(call, bytes, Native.utf8(type), data));
        }

        /** This message and the record that makes Android open the app of this package. Add it last. */
        public Message withAndroidApp(String packageName) throws AcrException {
            return built(call -> nativeAddApp(call, bytes, Native.utf8(packageName)));
        }

        /** This message and any record, with the fields of {@link Record}. Null stands for no bytes. */
        public Message withRecord(int typeNameFormat, @Nullable byte[] type, @Nullable byte[] id,
                @Nullable byte[] payload) throws AcrException {
            return built(call -> nativeAddRecord(call, bytes, typeNameFormat, type, id, payload));
        }

        private static Message built(Native.Body body) throws AcrException {
            return new Message(Native.call(body).bytes());
        }

        /** A copy of its bytes. */
        public byte[] getBytes() {
            return bytes.clone();
        }

        /** Its records, with chunks joined. {@link Status#FORMAT} if a tag held a broken message. */
        public List<Record> getRecords() throws AcrException {
            Native results = Native.call(call -> nativeParse(call, bytes));
            List<Record> records = new ArrayList<>();
            while (results.hasMore()) {
                records.add(new Record(results));
            }
            return Collections.unmodifiableList(records);
        }
    }

    /** One record. A text or URI record that is malformed is of the kind {@link Kind#OTHER}. */
    public static final class Record {
        private static final int WELL_KNOWN = 1;
        private static final int MEDIA = 2;

        public final Kind kind;
        /** 0 empty, 1 well known, 2 media type, 3 absolute URI, 4 external, 5 unknown. */
        public final int typeNameFormat;
        public final byte[] type;
        public final byte[] id;
        public final byte[] payload;
        /** Of a text record; otherwise empty. */
        public final String language;
        /** The text, or the URI with its prefix spelled out; otherwise empty. */
        public final String text;

        private final String androidApp;

        Record(Native results) {
            kind = Kind.values()[results.number()];
            typeNameFormat = results.number();
            type = results.bytes();
            id = results.bytes();
            payload = results.bytes();
            language = results.text();
            text = results.text();
            androidApp = results.text();
        }

        /** The MIME type of the payload, such as "text/vcard"; null for a record of another sort. */
        @Nullable
        public String getMediaType() {
            return typeNameFormat == MEDIA ? Native.string(type) : null;
        }

        /** The package that an Android application record names; null for a record of another sort. */
        @Nullable
        public String getAndroidApp() {
            return androidApp.isEmpty() ? null : androidApp;
        }

        /** The URI, titles and other records inside a smart poster; none for a record of another sort. */
        public List<Record> getPosterRecords() throws AcrException {
            boolean isPoster = typeNameFormat == WELL_KNOWN && "Sp".equals(Native.string(type));
            return isPoster ? new Message(payload).getRecords() : Collections.<Record>emptyList();
        }
    }

    private final Card card;
    private final ClassicKeys keys;

    /** Wraps a powered tag. */
    public Ndef(Card card) {
        this(card, new ClassicKeys());
    }

    /** As {@link #Ndef(Card)}, with keys for the sectors of a MIFARE Classic that refuse the public NDEF key. */
    public Ndef(Card card, @Nullable ClassicKeys keys) {
        this.card = card;
        this.keys = keys;
    }

    /** Reads the tag's message. {@link Status#NO_NDEF} if it is not formatted. */
    @WorkerThread
    public Message read() throws AcrException {
        return new Message(card.call(call -> nativeRead(call, keys.list, keys.count, keys.entries)).bytes());
    }

    /** Replaces the message, and reads it back. A tag that is pulled away holds the old one, none, or the new. */
    @WorkerThread
    public void write(Message message) throws AcrException {
        card.call(call -> nativeWrite(call, keys.list, keys.count, keys.entries, message.bytes));
    }

    /**
     * Makes a blank tag an empty NDEF tag. That uses up an Ultralight's OTP page, and replaces a MIFARE Classic's
     * factory keys and data. A message that is there already is kept.
     */
    @WorkerThread
    public void formatIrreversibly() throws AcrException {
        card.call(Ndef::nativeFormat);
    }

    private static native int nativeParse(Native call, byte[] message);

    private static native int nativeAddText(Native call, byte[] message, byte[] language, byte[] text);

    private static native int nativeAddUri(Native call, byte[] message, byte[] uri);

    private static native int nativeAddPoster(Native call, byte[] message, byte[] uri, byte[] language, byte[] title);

    private static native int nativeAddMedia(Native call, byte[] message, byte[] type, byte[] data);

    private static native int nativeAddApp(Native call, byte[] message, byte[] packageName);

    private static native int nativeAddRecord(Native call, byte[] message, int typeNameFormat, byte[] type, byte[] id,
            byte[] payload);

    private static native int nativeRead(Native call, byte[] keyList, int keyCount, byte[] keyEntries);

    private static native int nativeWrite(Native call, byte[] keyList, int keyCount, byte[] keyEntries, byte[] message);

    private static native int nativeFormat(Native call);
}
