package org.acrkit;

/** The answer to GET_READER_INFORMATION. */
public final class ContactInfo {
    public final String firmware;
    /** Data bytes in one command. */
    public final int maxCommand;
    /** Data bytes in one response. */
    public final int maxResponse;
    /** Bit n: SELECT_CARD_TYPE takes type n. */
    public final int cardTypes;
    /** 0 if none has been selected. */
    public final int selectedType;
    public final Card.Presence presence;

    ContactInfo(Native results) {
        firmware = results.text();
        maxCommand = results.number();
        maxResponse = results.number();
        cardTypes = results.number();
        selectedType = results.number();
        presence = Card.Presence.values()[results.number()];
    }
}
