package org.acrkit;

/** The speed of the audio line. */
public enum BitRate {
    /** As a setting, find out; as a result, not known. */
    AUTO(0),
    /** 2756.25 bit/s. */
    RATE_2756(2756),
    /** 10000 bit/s. */
    RATE_10000(10000);

    private final int code;

    BitRate(int code) {
        this.code = code;
    }

    int getCode() {
        return code;
    }

    static BitRate of(int code) {
        for (BitRate rate : values()) {
            if (rate.code == code) {
                return rate;
            }
        }
        return AUTO;
    }
}
