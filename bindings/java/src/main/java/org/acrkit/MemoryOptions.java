package org.acrkit;

/** Options of a range read or write; see {@link MemoryCard}. */
public final class MemoryOptions {
    private byte[] code;
    private int allow;
    private KeyType keyType = KeyType.A;
    private At88sc.Password password = At88sc.Password.SECURE_CODE;
    private int pageSize;
    private int service;
    private ProgressListener progress;

    /** The code, password or key to present. None is ever guessed. */
    public MemoryOptions code(byte[] secret) {
        code = secret;
        return this;
    }

    /** The risks to accept. */
    public MemoryOptions allow(Allow... risks) {
        allow = Numbers.mask(risks);
        return this;
    }

    /** MIFARE Classic: which key the code is; default A. */
    public MemoryOptions keyType(KeyType type) {
        keyType = type;
        return this;
    }

    /** AT88SC153 and AT88SC1608: which password the code is; default the secure code. */
    public MemoryOptions password(At88sc.Password which) {
        password = which;
        return this;
    }

    /** I2C: 8, 16, 32, 64 or 128 bytes. Default: the usual one for the size. */
    public MemoryOptions pageSize(int bytes) {
        pageSize = bytes;
        return this;
    }

    /** FeliCa: the service code. */
    public MemoryOptions service(int serviceCode) {
        service = serviceCode;
        return this;
    }

    /** Who follows the transfer. What it throws is logged, and the transfer goes on. */
    public MemoryOptions progress(ProgressListener listener) {
        progress = listener;
        return this;
    }

    int read(Native call, CardKind kind, int address, int length) {
        call.progressListener = progress;
        return call.memoryRead(kind.getCode(), address, length, code, pack());
    }

    int write(Native call, CardKind kind, int address, byte[] data) {
        call.progressListener = progress;
        return call.memoryWrite(kind.getCode(), address, data, code, pack());
    }

    private int[] pack() {
        return new int[] {allow, keyType.ordinal(), password.getCode(), pageSize, service};
    }
}
