/* A virtual reader's contact slot, as CCID shows it. The audio and USB models share it. */
#ifndef ACR_SIM_ICC_H
#define ACR_SIM_ICC_H

#include "sdk/frames/frame.h"
#include "sdk/sim/slot.h"
#include "sdk/slot/ccid/ccid_message.h"

/* All zeros is an ACR32 that has just been woken. */
typedef struct acr_sim_icc {
    const char *firmware; /* for GET_READER_INFORMATION */
    uint16_t card_types;
    bool mute_about_parameters; /* how it refuses them for a memory card: as an ACR39, or else as an ACR38 */

    uint8_t selected_type;
    uint32_t selected_at; /* the slot's `changes` then */
    acr_atr atr;
    acr_contact_parameters parameters;
    uint8_t reply[ACR_MAX_ATR];
} acr_sim_icc;

/* Answers a message of the audio link. False if its type is not one of the contact slot's. */
bool acr_sim_icc_handle(acr_sim_icc *icc, acr_sim_slot *slot, const acr_message *request, acr_message *answer);

/* Answers a CCID request, taking an XfrBlock as a whole APDU. The answer's data is in `icc` or `slot`. */
acr_ccid_message acr_sim_icc_answer(acr_sim_icc *icc, acr_sim_slot *slot, const acr_ccid_message *request);

/* An answer to `request` with the slot's present state. It reports failure unless `error` is ACR_SLOT_ERROR_NONE. */
acr_ccid_message acr_sim_icc_reply(const acr_sim_slot *slot, const acr_ccid_message *request, acr_slot_error error,
                                   const uint8_t *data, size_t length);

/* A reader names a field that it refuses by its offset. */
enum {
    ACR_SIM_BAD_LENGTH = 1,
    ACR_SIM_BAD_SLOT = 5,
    ACR_SIM_BAD_SELECTOR = 7,
    ACR_SIM_BAD_LEVEL = 8,
    ACR_SIM_BAD_FI_DI = 10
};

/* `error` is one of those, or an acr_slot_error. */
acr_ccid_message acr_sim_icc_refuse(const acr_sim_slot *slot, const acr_ccid_message *request, int error);

#endif
