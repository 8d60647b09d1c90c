package org.acrkit;

/** A USB reader as its descriptors show it. */
public final class UsbDescription {
    /** Such as "ACR39U", or "CCID reader" for one that acrkit does not know. */
    public final String model;
    public final int vendorId;
    public final int productId;
    /** The interface to claim. */
    public final int interfaceNumber;
    /** The address of the endpoint for commands. */
    public final int bulkOut;
    /** That for answers. */
    public final int bulkIn;
    /** That for insertion and removal; 0 if there is none. */
    public final int interruptIn;
    /** CCID's dwFeatures. */
    public final int features;
    /** CCID's dwMaxCCIDMessageLength. */
    public final int maxMessage;

    UsbDescription(Native results) {
        model = results.text();
        vendorId = results.number();
        productId = results.number();
        interfaceNumber = results.number();
        bulkOut = results.number();
        bulkIn = results.number();
        interruptIn = results.number();
        features = results.number();
        maxMessage = results.number();
    }

    /** Finds the first CCID interface in a device's descriptors. {@link Status#UNSUPPORTED} if there is none. */
    public static UsbDescription parse(byte[] descriptors) throws AcrException {
        return new UsbDescription(Native.call(call -> call.ccidDescribe(descriptors)));
    }
}
