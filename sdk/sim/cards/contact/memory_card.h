/* What the virtual contact memory cards share: the reader's side of the pseudo-APDUs. */
#ifndef ACR_SIM_MEMORY_CARD_H
#define ACR_SIM_MEMORY_CARD_H

#include "sdk/sim/card.h"

/* The manuals give no status word for a bad command, so these are ISO/IEC 7816-4's. */
enum {
    ACR_CHIP_DONE = 0x9000,
    ACR_CHIP_NO_TRIES = 0x6300,
    ACR_CHIP_BAD_LENGTH = 0x6700,
    ACR_CHIP_NOT_NOW = 0x6985,
    ACR_CHIP_BAD_VALUE = 0x6A80,
    ACR_CHIP_BAD_ADDRESS = 0x6B00,
    ACR_CHIP_UNKNOWN = 0x6D00
};

typedef struct acr_chip_session {
    uint8_t selected;   /* the reader's card type; 0 for none */
    uint8_t page_shift; /* the reader's I2C page size; 0 for the default */
    bool unlocked;
    bool authenticating, authenticated;
    uint8_t password;   /* with `unlocked`: the one that is active */
    uint8_t zones_open; /* write and read permissions that the chip has latched */
    uint8_t held[8];    /* a random number or a certificate, between two commands */
} acr_chip_session;

typedef struct acr_chip acr_chip;

/* One pseudo-APDU, and the card that it is for. */
typedef struct acr_chip_call {
    const acr_chip *chip;
    uint8_t *stored;
    acr_chip_session *session;
    uint8_t ins, p1, p2;
    size_t length;       /* MEM_L */
    const uint8_t *data; /* `length` bytes, or NULL if the command carries none */
    uint8_t *reply;
    size_t reply_length;
} acr_chip_call;

/* A row of a family's command table. The table ends with a row of zeros. */
typedef struct acr_chip_command {
    uint8_t ins, ins_count; /* a run of instructions */
    bool has_data;
    uint8_t length;                       /* MEM_L; 0 for any */
    unsigned (*run)(acr_chip_call *call); /* returns the status word */
} acr_chip_command;

typedef struct acr_chip_family {
    const acr_chip_command *commands;
    void (*format)(const acr_chip *chip, uint8_t *stored); /* `stored` is all FF */
} acr_chip_family;

/* The `variant` of every memory card. */
struct acr_chip {
    const acr_chip_family *family;
    uint8_t type;
    uint32_t size;
    uint32_t header_at; /* of the four bytes that the reader shows as the ATR */
    uint32_t model;     /* the family's own */
};

void acr_chip_format(acr_sim_card *card);
size_t acr_chip_reset(acr_sim_card *card, uint8_t atr[ACR_MAX_ATR]);
size_t acr_chip_transmit(acr_sim_card *card, const uint8_t *command, size_t length, uint8_t *response);

/* Clears the first set bit among `bits` bits, lowest first. False if there is none. */
bool acr_chip_spend(uint8_t *counter, size_t bits);

extern const acr_chip_family acr_chip_i2c;       /* model: the page size */
extern const acr_chip_family acr_chip_at88sc;    /* both types; stores its fuses after its memory */
extern const acr_chip_family acr_chip_at88sc10x; /* model: 0, 1 or 2 for the 101, 102 or 1003 */
extern const acr_chip_family acr_chip_sle4404;
extern const acr_chip_family acr_chip_sle4428; /* model: whether it has a code; then stores protection bits */
extern const acr_chip_family acr_chip_sle4442; /* the same, and then the counter and code */
extern const acr_chip_family
    acr_chip_sle4436; /* model: 0 for the 4406, 1 for the 4436, 2 with chaining, 3 a blank 4436 */

#endif
