/* Where things are in the two swipe messages; docs/protocol.md draws them. */
#ifndef ACR_READER_SWIPE_LAYOUT_H
#define ACR_READER_SWIPE_LAYOUT_H

#include <acrkit/reader.h>

enum {
    ACR_TRACKS = 2,
    ACR_SWIPE_SEPARATOR = 0x0D,
    ACR_LENGTH_IS_ERRORS = 0x80,
    ACR_END_SENTINEL = '?',
    ACR_JIS2_SENTINEL = 0xFF,

    /* The encrypted block of an AES swipe: both tracks, the separator, both lengths, 4 reserved bytes, a CRC. */
    ACR_AES_SWIPE_BLOCK = 128,
    ACR_AES_SWIPE_SEPARATOR_AT = 119,
    ACR_AES_SWIPE_LENGTHS_AT = 120,
    ACR_AES_SWIPE_RESERVED_AT = 122,
    ACR_AES_SWIPE_CRC_AT = 126,

    ACR_DUKPT_LONGEST_FIELD = 80,
    ACR_DUKPT_MAC_SIZE = 4
};

typedef struct acr_track_layout {
    uint8_t capacity;         /* in characters */
    uint8_t aes_at;           /* where it starts in the AES block */
    uint8_t dukpt_field;      /* the size of its encrypted field, whose first byte is not used */
    uint8_t encrypted_option; /* the option bit that says that a DUKPT swipe has the encrypted field */
    uint8_t masked_option;    /* the same for the masked copy */
    uint8_t first_character;  /* the character whose code on the stripe is 0 */
    uint8_t character_mask;   /* the bits of a code; the next bit up is its parity */
    uint8_t start_sentinel;
} acr_track_layout;

/* `track` is 0 for track 1, and 1 for track 2. The capacities and alphabets are those of ISO/IEC 7811-2. */
static inline const acr_track_layout *acr_track_layout_of(size_t track)
{
    static const acr_track_layout layouts[ACR_TRACKS] = {
        {.capacity = 79,
         .aes_at = 0,
         .dukpt_field = 80,
         .encrypted_option = ACR_TRACK1_ENCRYPTED,
         .masked_option = ACR_TRACK1_MASKED,
         .first_character = ' ',
         .character_mask = 0x3F,
         .start_sentinel = '%'},
        {.capacity = 40,
         .aes_at = 79,
         .dukpt_field = 48,
         .encrypted_option = ACR_TRACK2_ENCRYPTED,
         .masked_option = ACR_TRACK2_MASKED,
         .first_character = '0',
         .character_mask = 0x0F,
         .start_sentinel = ';'},
    };
    return &layouts[track];
}

/* Whether the stripe has a code for this character. */
static inline bool acr_track_can_hold(const acr_track_layout *layout, uint8_t character)
{
    return character >= layout->first_character && character - layout->first_character <= layout->character_mask;
}

#endif
