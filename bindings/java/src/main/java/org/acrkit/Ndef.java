package org.acrkit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The NDEF message on a tag of NFC Forum type 2 or 4. Text from a tag is untrusted: escape it before display. */
public final class Ndef {
    /** What a record holds. */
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
            Native.call(call -> call.ndefParse(bytes));
            return new Message(bytes.clone());
        }

        /** This message and a text record, in a language such as "en" or "pt-BR". */
        public Message withText(String language, String text) throws AcrException {
            return new Message(
                    Native.call(call -> call.ndefAddText(bytes, Native.utf8(language), Native.utf8(text))).bytes());
        }

        /** This message and a URI record. */
        public Message withUri(String uri) throws AcrException {
            return new Message(Native.call(call -> call.ndefAddUri(bytes, Native.utf8(uri))).bytes());
        }

        /** A copy of its bytes. */
        public byte[] getBytes() {
            return bytes.clone();
        }

        /** Its records. {@link Status#FORMAT} if a tag held a broken message. */
        public List<Record> getRecords() throws AcrException {
            Native results = Native.call(call -> call.ndefParse(bytes));
            List<Record> records = new ArrayList<>();
            while (results.hasMore()) {
                records.add(new Record(results));
            }
            return Collections.unmodifiableList(records);
        }
    }

    /** One record. A text or URI record that is malformed is of the kind {@link Kind#OTHER}. */
    public static final class Record {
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

        Record(Native results) {
            kind = Kind.values()[results.number()];
            typeNameFormat = results.number();
            type = results.bytes();
            id = results.bytes();
            payload = results.bytes();
            language = results.text();
            text = results.text();
        }
    }

    private final Card card;

    /** Wraps a powered tag. */
    public Ndef(Card card) {
        this.card = card;
    }

    /** Reads the tag's message. {@link Status#NO_NDEF} if it is not formatted. */
    public Message read() throws AcrException {
        return new Message(card.call(Native::ndefRead).bytes());
    }

    /** Replaces the message, and reads it back. A tag that is pulled away holds the old one, none, or the new. */
    public void write(Message message) throws AcrException {
        card.call(call -> call.ndefWrite(message.bytes));
    }

    /** Makes a blank Ultralight an empty NDEF tag, which uses up its OTP page. */
    public void formatIrreversibly() throws AcrException {
        card.call(Native::ndefFormat);
    }
}
