package com.acs.audiojack;

/** How a blocking call ended. Each call declares its own exceptions, and names them here to have them thrown. */
final class Outcome<T> {
    private final T value;
    private final ReaderException failure;

    private Outcome(T value, ReaderException failure) {
        this.value = value;
        this.failure = failure;
    }

    static <T> Outcome<T> of(Operation<T> operation, Link link) {
        try {
            return new Outcome<>(operation.run(link), null);
        } catch (ReaderException thrown) {
            return failed(thrown);
        }
    }

    static <T> Outcome<T> failed(ReaderException failure) {
        return new Outcome<>(null, failure);
    }

    <E extends ReaderException> Outcome<T> rethrow(Class<E> kind) throws E {
        if (kind.isInstance(failure)) {
            failure.fillInStackTrace(); // it was made on the queue's thread, and the app wants to see its own call
            throw kind.cast(failure);
        }
        return this;
    }

    /** Throws what every blocking call declares. A failure that the call has not named is a communication error. */
    T get() throws ReaderNotStartedException, RequestQueueFullException, CommunicationTimeoutException,
            CommunicationErrorException {
        rethrow(ReaderNotStartedException.class).rethrow(RequestQueueFullException.class)
                .rethrow(CommunicationTimeoutException.class).rethrow(CommunicationErrorException.class);
        if (failure != null) {
            throw new CommunicationErrorException(failure.getMessage(), failure);
        }
        return value;
    }
}
