/* Frames recovered from senders at other rates, and with loose timing. */
#ifndef ACR_BENCH_SENDERS_H
#define ACR_BENCH_SENDERS_H

int bench_senders(void);

#endif
