package org.acrkit;

import androidx.annotation.WorkerThread;

/** A contact slot: an ACR32's over the audio jack, or a USB reader's. */
public final class ContactCard extends Card {
    ContactCard(Handle handle, AudioPort port) {
        super(handle, port);
    }

    /** Opens a USB reader's first slot. The card owns the transport from now on, even if this fails. */
    @WorkerThread
    public static ContactCard openUsb(UsbTransport transport, ContactOptions options) throws AcrException {
        Runnable closeTransport = () -> Callbacks.guard(transport::close);
        Handle handle = null;
        try {
            int[] packed = options.pack();
            handle = Handle.open(Handle.Kind.CARD,
                    call -> call.ccidOpen(new UsbBridge(transport), transport.getDescriptors(), packed),
                    closeTransport);
            return new ContactCard(handle, null);
        } finally {
            if (handle == null) {
                closeTransport.run();
            }
        }
    }

    /** Waits until a card is in the slot. It does not power the card. */
    @WorkerThread
    public void awaitInsertion(long timeoutMillis) throws AcrException {
        await(true, Numbers.millis(timeoutMillis));
    }

    /** Waits until the slot is empty. */
    @WorkerThread
    public void awaitRemoval(long timeoutMillis) throws AcrException {
        await(false, Numbers.millis(timeoutMillis));
    }

    /** Reads what the reader uses to talk to the card. */
    @WorkerThread
    public ContactParameters readParameters() throws AcrException {
        return new ContactParameters(call(Native::contactGetParameters));
    }

    /** Replaces the parameters that the power-on chose. The card is sent no PPS for them. */
    @WorkerThread
    public void setParameters(ContactParameters parameters) throws AcrException {
        byte[] packed = parameters.pack();
        call(call -> call.contactSetParameters(packed));
    }

    /** Puts the parameters back to the reader's defaults. */
    @WorkerThread
    public void resetParameters() throws AcrException {
        call(Native::contactResetParameters);
    }

    /** Sends GET_READER_INFORMATION, which needs no card. */
    @WorkerThread
    public ContactInfo readInfo() throws AcrException {
        return new ContactInfo(call(Native::contactGetInfo));
    }

    /** Describes the USB reader. {@link Status#UNSUPPORTED} on an audio jack. */
    public UsbDescription describeUsb() throws AcrException {
        return new UsbDescription(call(Native::ccidGetDevice));
    }

    private void await(boolean present, int millis) throws AcrException {
        call(call -> call.contactWait(present, millis));
    }
}
