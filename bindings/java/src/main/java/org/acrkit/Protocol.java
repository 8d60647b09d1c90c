package org.acrkit;

/** A transmission protocol of ISO/IEC 7816-3. */
public enum Protocol {
    /** As a setting: the first that the card offers. */
    AUTO,
    T0,
    T1
}
