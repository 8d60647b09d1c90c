/* Where things are in the two swipe messages; docs/protocol.md draws them. */
#ifndef ACR_READER_SWIPE_LAYOUT_H
#define ACR_READER_SWIPE_LAYOUT_H

#include <acrkit/reader.h>

enum {
    ACR_TRACKS = 2,
    ACR_SWIPE_SEPARATOR = 0x0D,
    ACR_LENGTH_IS_ERRORS = 0x80,
    ACR_JIS2_SENTINEL = 0xFF,

    /* The encrypted block of an AES swipe: both tracks, the separator, both lengths, 4 reserved bytes, a CRC. */
    ACR_AES_SWIPE_BLOCK = 128,
    ACR_AES_SWIPE_LENGTHS_AT = 120,
    ACR_AES_SWIPE_CRC_AT = 126,

    ACR_DUKPT_LONGEST_FIELD = 80,
    ACR_DUKPT_MAC_SIZE = 4
};

typedef struct acr_track_layout {
    uint8_t capacity;    /* in characters */
    uint8_t aes_at;      /* in the AES block */
    uint8_t dukpt_field; /* the size of its encrypted field, whose first byte is not used */
    uint8_t encrypted_option, masked_option;
    uint8_t first_character; /* a character on the stripe counts from this one, */
    uint8_t character_mask;  /* in these bits */
    uint8_t start_sentinel;
} acr_track_layout;

static inline const acr_track_layout *acr_track_layout_of(size_t track)
{
    static const acr_track_layout layouts[ACR_TRACKS] = {
        {79, 0, 80, ACR_TRACK1_ENCRYPTED, ACR_TRACK1_MASKED, ' ', 0x3F, '%'},
        {40, 79, 48, ACR_TRACK2_ENCRYPTED, ACR_TRACK2_MASKED, '0', 0x0F, ';'},
    };
    return &layouts[track];
}

/* Whether the stripe has a code for this character. */
static inline bool acr_track_can_hold(const acr_track_layout *layout, uint8_t character)
{
    return character >= layout->first_character && character - layout->first_character <= layout->character_mask;
}

#endif
