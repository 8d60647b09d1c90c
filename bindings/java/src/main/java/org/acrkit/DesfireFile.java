package org.acrkit;

/** A DESFire file's settings. Fields that its type lacks are zero. */
public final class DesfireFile {
    /** In an access right, in place of a key number: no key is needed. */
    public static final int FREE = 14;
    /** In an access right, in place of a key number: nobody may. */
    public static final int NEVER = 15;

    /** What a file holds. Changes to all but a standard file take effect at {@link Desfire#commit()}. */
    public enum Type {
        STANDARD, BACKUP, VALUE, LINEAR_RECORDS, CYCLIC_RECORDS, OTHER
    }

    /**
     * Who may do what: each is a key number, {@link #FREE} or {@link #NEVER}. In a value file, any of the first three
     * allows reading and debiting, and only {@code readWrite} allows crediting.
     */
    public static final class Rights {
        public final int read;
        public final int write;
        public final int readWrite;
        public final int change;

        /** The last right is that to change these rights. */
        public Rights(int read, int write, int readWrite, int change) {
            this.read = read;
            this.write = write;
            this.readWrite = readWrite;
            this.change = change;
        }

        byte[] packed() throws AcrException {
            return new byte[] {Numbers.unsigned8(read, "read"), Numbers.unsigned8(write, "write"),
                Numbers.unsigned8(readWrite, "readWrite"), Numbers.unsigned8(change, "change")};
        }
    }

    public final Type type;
    public final Desfire.Mode mode;
    public final Rights rights;
    /** Of a data file, or of one record. */
    public final int size;
    public final int records;
    public final int maxRecords;
    public final int lowerLimit;
    public final int upperLimit;
    /** Whether anyone may read the value. */
    public final boolean freeValue;

    DesfireFile(Native results) {
        type = Type.values()[results.number()];
        mode = Desfire.Mode.values()[results.number()];
        rights = new Rights(results.number(), results.number(), results.number(), results.number());
        size = results.number();
        records = results.number();
        maxRecords = results.number();
        lowerLimit = results.number();
        upperLimit = results.number();
        freeValue = results.flag();
    }
}
