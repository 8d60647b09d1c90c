package org.acrkit.android;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.acrkit.AcrException;
import org.acrkit.Status;
import org.acrkit.UsbTransport;

/**
 * Lets {@link Thread#interrupt()} end the wait for a USB reader. Nothing can break into Android's bulkTransfer, and
 * cutting it into short ones could lose bytes, so each read runs on another thread. No Android imports.
 */
final class InterruptibleTransport implements UsbTransport {
    private static final int DIRECTION_IN = 0x80;

    private final UsbTransport inner;
    private final ExecutorService readers = Executors.newCachedThreadPool(task -> new Thread(task, "acrkit USB"));
    /** By endpoint, the read that an interrupt left running. It takes the next message, so the next call adopts it. */
    private final Map<Integer, Future<byte[]>> leftRunning = new HashMap<>();

    InterruptibleTransport(UsbTransport inner) {
        this.inner = inner;
    }

    @Override
    public byte[] getDescriptors() {
        return inner.getDescriptors();
    }

    @Override
    public int transfer(int endpoint, byte[] buffer, int timeoutMillis) throws AcrException {
        if ((endpoint & DIRECTION_IN) == 0) {
            return inner.transfer(endpoint, buffer, timeoutMillis);
        }
        Future<byte[]> adopted = leftRunning.remove(endpoint);
        if (adopted != null) {
            try {
                return await(endpoint, adopted, buffer);
            } catch (AcrException.Timeout ranOut) {
                // That was the earlier call's time limit. This call still has its own.
            }
        }
        return await(endpoint, readers.submit(() -> read(endpoint, buffer.length, timeoutMillis)), buffer);
    }

    @Override
    public void close() {
        readers.shutdown();
        inner.close();
    }

    private byte[] read(int endpoint, int capacity, int timeoutMillis) throws AcrException {
        byte[] room = new byte[capacity];
        try {
            return Arrays.copyOf(room, inner.transfer(endpoint, room, timeoutMillis));
        } finally {
            Arrays.fill(room, (byte) 0);
        }
    }

    private int await(int endpoint, Future<byte[]> read, byte[] buffer) throws AcrException {
        try {
            byte[] bytes = read.get();
            int count = Math.min(bytes.length, buffer.length);
            System.arraycopy(bytes, 0, buffer, 0, count);
            Arrays.fill(bytes, (byte) 0);
            return count;
        } catch (InterruptedException interrupted) {
            leftRunning.put(endpoint, read);
            Thread.currentThread().interrupt();
            throw AcrException.of(Status.CANCELLED, null);
        } catch (ExecutionException failed) {
            if (failed.getCause() instanceof AcrException) {
                throw (AcrException) failed.getCause();
            }
            throw new IllegalStateException(failed.getCause());
        }
    }
}
