package org.acrkit;

/**
 * The server's half of putting keys into one reader. It needs no reader or audio, and the phone never sees a key.
 *
 * <pre>{@code
 * for (byte[] request = run.start(); request != null; request = run.next(reply)) {
 *     reply = phone.exchange(request); // which calls AudioReader.relay
 * }
 * }</pre>
 */
public final class Provisioning implements AutoCloseable {
    private final Handle handle;

    private Provisioning(Handle handle) {
        this.handle = handle;
    }

    /** Checks all options and begins a run. The keys are copied out of the Java heap. */
    public static Provisioning open(ProvisionOptions options) throws AcrException {
        return new Provisioning(
                Handle.open(Handle.Kind.PROVISIONING, call -> call.provisionOpen(options.keys(), options.pack())));
    }

    /** Makes the first request. */
    public byte[] start() throws AcrException {
        return next(null);
    }

    /**
     * Takes the phone's reply, or null if it will never come, and makes the next request; null when all is done.
     * After {@link Status#FORMAT}, {@link Status#VERSION} or {@link Status#STATE} nothing has changed, and the right
     * reply can still be given. Any other failure ends the run: see {@link #getReport()}.
     */
    public byte[] next(byte[] reply) throws AcrException {
        byte[] request = handle.call(call -> call.provisionNext(reply)).bytes();
        return request.length == 0 ? null : request;
    }

    /** What has taken effect. Right at any moment: a step whose reply is still to come is unknown. */
    public ProvisionReport getReport() throws AcrException {
        return new ProvisionReport(handle.call(Native::provisionGetReport));
    }

    /** Wipes its keys. */
    @Override
    public void close() {
        handle.close();
    }
}
