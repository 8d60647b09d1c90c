/* Small pieces of ISO/IEC 7816-3 that hosts and virtual cards share: the APDU cases, PPS and the check byte. */
#ifndef ACR_SLOT_ISO7816_H
#define ACR_SLOT_ISO7816_H

#include <acrkit/card.h>

enum {
    ACR_APDU_HEADER = 4,
    ACR_MAX_SHORT_APDU = 261,
    ACR_MAX_APDU = 65544,
    ACR_READER_CLASS = 0xFF, /* pseudo-APDUs, which the reader itself carries out */
    ACR_PPS_START = 0xFF,
    /* The size of our own PPS requests, which have no PPS2 or PPS3. */
    ACR_PPS_SIZE = 4
};

typedef struct acr_apdu {
    uint8_t cla, ins, p1, p2;
    const uint8_t *data;
    size_t data_length;
    size_t expected; /* Ne: 0 without an Le field, and otherwise 1 to 65536 */
    bool extended;
} acr_apdu;

/* Clause 12.1.3. False if the length fits none of the cases; the header is filled whenever there is one. */
bool acr_apdu_parse(const uint8_t *bytes, size_t length, acr_apdu *apdu);

uint8_t acr_xor_sum(const uint8_t *bytes, size_t length);

/* Clause 9.2. A request and its confirmation have the same form. Returns the length. */
size_t acr_pps_build(uint8_t protocol, uint8_t fi_di, uint8_t out[ACR_PPS_SIZE]);
bool acr_pps_parse(const uint8_t *bytes, size_t length, uint8_t *protocol, uint8_t *fi_di);

/* The ATR that a reader makes up for a memory card: 3B 04 and four bytes. It asks for nothing but defaults. */
static inline bool acr_is_memory_atr(const uint8_t *atr, size_t length)
{
    return length == 6 && atr[0] == 0x3B && atr[1] == 0x04;
}

#endif
