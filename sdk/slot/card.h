/* The inside of the card handle, for slots and card modules. */
#ifndef ACR_SLOT_CARD_H
#define ACR_SLOT_CARD_H

#include <acrkit/card.h>

/* What a command does to the card, from the mildest to the gravest. */
typedef enum acr_effect {
    ACR_READS,         /* nothing that outlasts the card's power */
    ACR_PRESENTS_KEY,  /* shows the card a key, of which it counts no tries */
    ACR_CHANGES,       /* writes, debits, creates, deletes, or spends a try */
    ACR_CHANGES_ACCESS /* changes a code, key, lock or fuse */
} acr_effect;

struct acr_card {
    acr_card_transport transport; /* with its defaults filled in */
    uint8_t atr[ACR_MAX_ATR];
    size_t atr_length;
    uint16_t sw;
    unsigned depth;    /* of acr_card_begin() */
    acr_effect effect; /* the gravest of the commands that this operation has sent */

    /* What a memory card is known to remember. Zeroed whenever it may have been reset. */
    struct {
        uint8_t type;                   /* the SELECT_CARD_TYPE in force, or 0 */
        bool unlocked;                  /* a code has been accepted since */
        uint8_t password;               /* AT88SC153 and AT88SC1608, with `unlocked`: which one that was */
        bool challenged, authenticated; /* and how far their authentication has got */
    } memory;
};

/* Brackets an operation of several APDUs. Nests. Call acr_card_end() only after ACR_OK; it returns `status`. */
acr_status acr_card_begin(acr_card *card);
acr_status acr_card_end(acr_card *card, acr_status status);

#endif
