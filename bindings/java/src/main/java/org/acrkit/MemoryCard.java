package org.acrkit;

import androidx.annotation.WorkerThread;

/**
 * Reads and writes any byte range of any memory card. Its subclasses add each family's own commands.
 *
 * <p>Writes are read back. A call that can never be undone ends in {@code Irreversibly}; where that depends on the
 * address or the data, it needs {@link Allow#IRREVERSIBLE}. A code is sent once, and not at all if one try is left,
 * unless with {@link Allow#LAST_TRY}. It stays presented until the card loses power.
 */
public class MemoryCard {
    final Card card;
    final CardKind kind;

    /** Takes the card in a slot to be of this kind. Nothing is sent. */
    public MemoryCard(Card card, CardKind kind) {
        this.card = card;
        this.kind = kind;
    }

    /** The kind that it is taken to be. */
    public final CardKind getKind() {
        return kind;
    }

    /** Reads a range. A card without power is powered first. */
    @WorkerThread
    public final byte[] read(int address, int length) throws AcrException {
        return read(address, length, new MemoryOptions());
    }

    /** As {@link #read(int, int)}, with a code or other options. */
    @WorkerThread
    public final byte[] read(int address, int length, MemoryOptions options) throws AcrException {
        return card.call(call -> options.read(call, kind, address, length)).bytes();
    }

    /** As {@link #dump(int, int, MemoryOptions)}, for all of a card whose kind has a fixed size. */
    @WorkerThread
    public final MemoryDump dump(MemoryOptions options) throws AcrException {
        return dump(0, kind.getSize(), options);
    }

    /**
     * Reads a range, and goes on past what the card refuses: a sector that no key opens, pages behind a password, a
     * closed zone. It fails if no byte could be read.
     */
    @WorkerThread
    public final MemoryDump dump(int address, int length, MemoryOptions options) throws AcrException {
        return new MemoryDump(card.call(call -> options.dump(call, kind, address, length)));
    }

    /**
     * Writes a range and reads it back. All of it is checked before the first byte is sent. After a failure,
     * {@link AcrException#getBytesDone()} and {@link AcrException#getBytesUncertain()} say how far it got.
     */
    @WorkerThread
    public final void write(int address, byte[] data) throws AcrException {
        write(address, data, new MemoryOptions());
    }

    /** As {@link #write(int, byte[])}, with a code or other options. */
    @WorkerThread
    public final void write(int address, byte[] data, MemoryOptions options) throws AcrException {
        card.call(call -> options.write(call, kind, address, data));
    }

    /** Sends a contact reader SELECT_CARD_TYPE, which resets the card. Other calls do this when it is needed. */
    @WorkerThread
    public final void select() throws AcrException {
        card.call(call -> call.memorySelect(kind.getCode()));
    }
}
