package org.acrkit;

/** What a reader uses to talk to a contact card (CCID 1.1, 6.1.7). Read them, change some, and set them. */
public final class ContactParameters {
    private Protocol protocol;
    private int fiDi;
    private boolean inverse;
    private int guardTime;
    private int waiting;
    private int clockStop;
    private boolean crc;
    private int ifsc;

    ContactParameters(Native results) {
        protocol = Protocol.values()[results.number()];
        fiDi = results.number();
        inverse = results.flag();
        guardTime = results.number();
        waiting = results.number();
        clockStop = results.number();
        crc = results.flag();
        ifsc = results.number();
    }

    /** T=0 or T=1. */
    public Protocol getProtocol() {
        return protocol;
    }

    public void setProtocol(Protocol protocol) {
        this.protocol = protocol;
    }

    /** As TA1. */
    public int getFiDi() {
        return fiDi;
    }

    public void setFiDi(int fiDi) {
        this.fiDi = fiDi;
    }

    /** The inverse convention. */
    public boolean isInverse() {
        return inverse;
    }

    public void setInverse(boolean inverse) {
        this.inverse = inverse;
    }

    /** As TC1. */
    public int getGuardTime() {
        return guardTime;
    }

    public void setGuardTime(int guardTime) {
        this.guardTime = guardTime;
    }

    /** T=0: WI. T=1: BWI in the high four bits, and CWI in the low. */
    public int getWaiting() {
        return waiting;
    }

    public void setWaiting(int waiting) {
        this.waiting = waiting;
    }

    /** 0 not allowed, 1 low, 2 high, 3 either. */
    public int getClockStop() {
        return clockStop;
    }

    public void setClockStop(int clockStop) {
        this.clockStop = clockStop;
    }

    /** T=1: a CRC in place of the LRC. */
    public boolean isCrc() {
        return crc;
    }

    public void setCrc(boolean crc) {
        this.crc = crc;
    }

    /** T=1: 1 to 254. */
    public int getIfsc() {
        return ifsc;
    }

    public void setIfsc(int ifsc) {
        this.ifsc = ifsc;
    }

    byte[] pack() throws AcrException {
        return new byte[] {
            (byte) protocol.ordinal(), Numbers.unsigned8(fiDi, "fiDi"), (byte) Numbers.flag(inverse),
            Numbers.unsigned8(guardTime, "guardTime"), Numbers.unsigned8(waiting, "waiting"),
            Numbers.unsigned8(clockStop, "clockStop"), (byte) Numbers.flag(crc), Numbers.unsigned8(ifsc, "ifsc"),
        };
    }
}
