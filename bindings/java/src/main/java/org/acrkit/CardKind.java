package org.acrkit;

import java.util.Set;

/** A kind of card. I2C cards of any make go by the name of the AT24C of their size. */
public enum CardKind {
    UNKNOWN(0),
    MCU(1),
    I2C(2),

    AT24C01(10),
    AT24C02(11),
    AT24C04(12),
    AT24C08(13),
    AT24C16(14),
    AT24C32(15),
    AT24C64(16),
    AT24C128(17),
    AT24C256(18),
    AT24C512(19),
    AT24C1024(20),

    AT88SC153(30),
    AT88SC1608(31),
    AT88SC101(32),
    AT88SC102(33),
    AT88SC1003(34),

    SLE4418(40),
    SLE4428(41),
    SLE5518(42),
    SLE5528(43),
    SLE4432(44),
    SLE4442(45),
    SLE5532(46),
    SLE5542(47),
    SLE4406(48),
    SLE4436(49),
    SLE5536(50),
    SLE6636(51),
    SLE4404(52),

    CLASSIC_MINI(100),
    CLASSIC_1K(101),
    CLASSIC_4K(102),
    ULTRALIGHT(103),
    ULTRALIGHT_C(104),
    FELICA(105),
    ISO14443(106),

    ULTRALIGHT_EV1_48(110),
    ULTRALIGHT_EV1_128(111),
    NTAG213(112),
    NTAG215(113),
    NTAG216(114);

    private final int code;

    CardKind(int code) {
        this.code = code;
    }

    /** Its name on the command line and for {@link VirtualReader#insert}, such as "classic1k". */
    public String getShortName() {
        return Native.query(call -> call.kindName(code)).text();
    }

    /** The size of its byte range; 0 if the kind does not fix one. */
    public int getSize() {
        return Native.query(call -> call.kindSize(code)).number();
    }

    /** The length of the code or key that {@link MemoryOptions#code} takes for it; 0 if it takes none. */
    public int getCodeLength() {
        return Native.query(call -> call.kindCodeLength(code)).number();
    }

    /** The area that holds a byte. */
    public Area areaAt(int address) throws AcrException {
        return new Area(Native.call(call -> call.kindGetArea(code, address)));
    }

    int getCode() {
        return code;
    }

    static CardKind of(int code) {
        for (CardKind kind : values()) {
            if (kind.code == code) {
                return kind;
            }
        }
        return UNKNOWN;
    }

    /** What sets an area apart from plain data. */
    public enum AreaFlag {
        IRREVERSIBLE, READ_ONLY, SECRET, CLEAR_ONLY
    }

    /** A run of bytes with one purpose. */
    public static final class Area {
        public final int start;
        public final int length;
        /** Empty for plain data. */
        public final Set<AreaFlag> flags;
        /** Such as "error counter". */
        public final String name;

        Area(Native results) {
            start = results.number();
            length = results.number();
            flags = Numbers.set(AreaFlag.class, results.number());
            name = results.text();
        }
    }
}
