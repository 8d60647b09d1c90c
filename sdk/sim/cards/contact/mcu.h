/* The application on the virtual processor cards: a little ISO/IEC 7816-4, an echo and a purse. */
#ifndef ACR_SIM_CARDS_MCU_H
#define ACR_SIM_CARDS_MCU_H

#include "sdk/sim/card.h"
#include "sdk/slot/iso7816/iso7816.h"

enum { ACR_MCU_FILE_SIZE = 4096, ACR_MCU_SECRET_SIZE = 32 };

typedef struct acr_mcu_stored {
    uint8_t balance[4], debits[4], challenges[4]; /* high byte first */
    uint8_t tries;
    uint8_t secret[ACR_MCU_SECRET_SIZE];
    uint8_t file[ACR_MCU_FILE_SIZE];
} acr_mcu_stored;

typedef struct acr_mcu_session {
    uint16_t selected; /* 0 is the master file */
    bool verified;
} acr_mcu_session;

void acr_mcu_format(acr_mcu_stored *stored);

/* Whether it has this instruction in any class. */
bool acr_mcu_knows(uint8_t ins);

/* Returns the length of the response with its status word. Le is a limit only where it says how much to produce. */
size_t acr_mcu_run(acr_mcu_stored *stored, acr_mcu_session *session, const acr_apdu *apdu, uint8_t *response);

#endif
