/* The chips of the Ultralight family, and how to tell them apart. Most of them share one ATR and the readers cannot
 * ask for a chip's version, so they are told by how many pages can be read. */
#ifndef ACR_CARDS_ULTRALIGHT_CHIP_H
#define ACR_CARDS_ULTRALIGHT_CHIP_H

#include <acrkit/ultralight.h>

/* Every chip has these first pages. The static lock bits cover them, and none of them configures the chip. */
enum { ACR_ULTRALIGHT_STATIC_PAGES = 16 };

/* Where things are within them, in bytes. */
enum { ACR_ULTRALIGHT_LOCKS_AT = 10, ACR_ULTRALIGHT_OTP_AT = 12, ACR_ULTRALIGHT_DATA_AT = 16 };

typedef struct acr_ultralight_chip {
    acr_kind kind;
    uint8_t readable_pages;     /* when no password or key closes any */
    uint8_t data_end;           /* the first page after the data, which holds the dynamic lock bits if there are any */
    uint8_t pages_per_lock_bit; /* 0 if it has no dynamic lock bits */
    uint8_t container_size;     /* the size that its NDEF container declares, in units of 8 bytes */
} acr_ultralight_chip;

/* What reading a tag has shown. */
typedef struct acr_ultralight_survey {
    const acr_ultralight_chip *chip; /* the likeliest one, unless `is_whole` */
    bool is_whole;                   /* the readable pages are exactly those of `chip` */
    uint32_t readable_pages;
    uint32_t data_end; /* pages from 4 up to this one are data on every chip that could have been read so */
    uint8_t first_pages[ACR_ULTRALIGHT_DATA_AT];
    uint8_t dynamic_locks[ACR_ULTRALIGHT_PAGE_SIZE]; /* zeros if there are none, or they cannot be read */
} acr_ultralight_survey;

/* `kind` is of this family. */
const acr_ultralight_chip *acr_ultralight_chip_of(acr_kind kind);

/* Only reads, but polls the tag again after each page that it refuses. */
acr_status acr_ultralight_take_survey(acr_card *card, acr_ultralight_survey *survey);

bool acr_ultralight_is_locked(const acr_ultralight_survey *survey, uint32_t page);

#endif
