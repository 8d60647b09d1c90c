/* The blocks of T=1. ISO/IEC 7816-3, 11.3. */
#ifndef ACR_SLOT_T1_BLOCK_H
#define ACR_SLOT_T1_BLOCK_H

#include <acrkit/base.h>

enum {
    ACR_T1_DEFAULT_IFS = 32,
    ACR_T1_MAX_IFS = 254,
    ACR_T1_OVERHEAD = 5, /* NAD, PCB, LEN and a CRC */
    ACR_T1_MAX_BLOCK = ACR_T1_MAX_IFS + ACR_T1_OVERHEAD
};

typedef enum acr_t1_kind { ACR_T1_I, ACR_T1_R, ACR_T1_S_REQUEST, ACR_T1_S_RESPONSE } acr_t1_kind;

/* The code of an R-block, and that of an S-block. */
enum { ACR_T1_NO_ERROR, ACR_T1_CHECK_ERROR, ACR_T1_OTHER_ERROR };
enum { ACR_T1_RESYNCH, ACR_T1_IFS, ACR_T1_ABORT, ACR_T1_WTX };

typedef struct acr_t1_block {
    acr_t1_kind kind;
    bool number; /* N(S) or N(R) */
    bool more;   /* I: the chain goes on */
    uint8_t code;
    uint8_t value;       /* S: the byte of IFS and WTX */
    const uint8_t *data; /* I */
    size_t length;
} acr_t1_block;

/* Returns the block's length. */
size_t acr_t1_build(const acr_t1_block *block, bool crc, uint8_t out[ACR_T1_MAX_BLOCK]);

/* Returns ACR_T1_NO_ERROR if the bytes are a valid block, and otherwise the error code for the R-block that answers
 * them. */
uint8_t acr_t1_parse(const uint8_t *bytes, size_t length, bool crc, acr_t1_block *block);

#endif
