/* ACS's USB readers: what each can do that its descriptors do not show, and its quirks. */
#ifndef ACR_SLOT_CCID_MODELS_H
#define ACR_SLOT_CCID_MODELS_H

#include <acrkit/base.h>

enum { ACR_ACS_VENDOR_ID = 0x072F };

/* The reason for each is in the table's file. */
enum { ACR_QUIRK_NO_CARD_SWITCH = 0x01, ACR_QUIRK_NOT_CCID = 0x02, ACR_QUIRK_UPGRADE_MODE = 0x04 };

typedef struct acr_ccid_model {
    uint16_t product_id;
    uint16_t quirks;
    uint32_t card_types;
    const char *name;
} acr_ccid_model;

/* Never NULL: an unknown reader has a row with no quirks and every card type. */
const acr_ccid_model *acr_ccid_model_by_id(uint16_t vendor_id, uint16_t product_id);

/* From a PC/SC name such as "ACS ACR 38U-CCID 00 00". Finds the family, not the model. */
const acr_ccid_model *acr_ccid_model_by_name(const char *reader_name);

#endif
