package org.acrkit;

import androidx.annotation.Nullable;
import java.util.ArrayList;
import java.util.List;

/** A BER-TLV data object, as in ISO/IEC 7816-4 and EMV. A tag has at most 4 bytes. */
public final class Tlv {
    /** All of the tag's bytes, the first highest, such as 0x5F24. */
    public final int tag;
    /** Whether the value is a list of further objects. */
    public final boolean constructed;
    /** A copy. It may hold card data, which is then yours to wipe. */
    public final byte[] value;

    private Tlv(Native results) {
        tag = results.number();
        constructed = results.flag();
        value = results.bytes();
    }

    /** Splits bytes into the objects that they list, skipping padding. {@link Status#FORMAT} if one is cut short. */
    public static List<Tlv> parse(byte[] bytes) throws AcrException {
        Native results = Native.call(call -> nativeParse(call, bytes));
        List<Tlv> objects = new ArrayList<>();
        while (results.hasMore()) {
            objects.add(new Tlv(results));
        }
        return objects;
    }

    /** The first object with this tag, at most 16 levels deep; null if there is none. */
    @Nullable
    public static Tlv find(byte[] bytes, int tag) throws AcrException {
        Native results = Native.call(call -> nativeFind(call, bytes, tag));
        return results.hasMore() ? new Tlv(results) : null;
    }

    /** The objects inside a constructed one; none for any other. */
    public List<Tlv> children() throws AcrException {
        return parse(constructed ? value : new byte[0]);
    }

    // jni/cards/bank_card.c
    private static native int nativeParse(Native call, byte[] bytes);
    private static native int nativeFind(Native call, byte[] bytes, int tag);
}
