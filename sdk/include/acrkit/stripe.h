/** @file One result for a swiped card, from the text of both its tracks: its kind, its fields, and whether they agree.
 */
#ifndef ACRKIT_STRIPE_H
#define ACRKIT_STRIPE_H

#include <acrkit/track.h>

ACR_BEGIN_DECLS

/** What kind of card a stripe is from. Later releases may add to the list. */
typedef enum acr_stripe_kind {
    ACR_STRIPE_OTHER = 0,   /**< A layout that acrkit does not know. It has no fields. */
    ACR_STRIPE_PAYMENT = 1, /**< Laid out as a bank card, as many fuel and gift cards also are. */
    ACR_STRIPE_LICENCE = 2  /**< An AAMVA driving licence or identity card. See acr_stripe_parse_licence(). */
} acr_stripe_kind;

/** A swiped card. Each text is NUL-terminated, and empty if both tracks lack it or the card is no payment card.
 *  Pass it to acr_wipe() after use. */
typedef struct acr_stripe {
    acr_stripe_kind kind;
    /** False if the tracks contradict each other, as on a card that has been rewritten. Do not charge it then.
     *  A single track agrees with itself. */
    bool tracks_agree;
    bool luhn_ok;                     /**< Whether the card number's check digit is right. */
    char pan[ACR_PAN_SIZE];           /**< The card number. */
    char masked_pan[ACR_PAN_SIZE];    /**< The same, fit to show or log. */
    char name[ACR_TRACK_SIZE];        /**< Such as "DOE/JANE". It can hold anything, even the card number. */
    char masked_name[ACR_TRACK_SIZE]; /**< The same with `*` over its digits. Escape it before display. */
    char expiry[5];                   /**< YYMM. */
    char service_code[4];             /**< Three digits. */
} acr_stripe;

/** A driving licence. Each text is NUL-terminated, and empty if the card lacks it. It is all personal data: pass it to
 *  acr_wipe() after use. */
typedef struct acr_licence {
    char jurisdiction[3]; /**< The state or province, such as "TX". */
    char city[14];
    char name[36];      /**< Such as "DOE$JANE$Q": family name, then given names. */
    char address[64];   /**< `$` separates its lines. */
    char issuer[7];     /**< The issuer identification number, such as "636015". */
    char number[19];    /**< As the stripe has it. Some issuers write each letter as two digits. */
    char expiry[5];     /**< YYMM. A month of 77, 88 or 99 is a code: never, or by the holder's birthday. */
    char birth_date[9]; /**< YYYYMMDD. */
} acr_licence;

/** Read a card from its tracks, whole or masked. A track that was not read is NULL or empty.
 *  Fields come from track 1, and those that it lacks from track 2. If the tracks disagree, all come from one track.
 *  @return ACR_OK, for any kind of card; ACR_ERR_ARG, also for text longer than any track. */
ACR_API acr_status acr_stripe_parse(const char *track1, const char *track2, acr_stripe *stripe);

/** Read a driving licence's own fields, which no other call gives. @p licence is empty on failure.
 *  @return ACR_OK; ACR_ERR_WRONG_CARD if the card's kind is not ACR_STRIPE_LICENCE; ACR_ERR_ARG. */
ACR_API acr_status acr_stripe_parse_licence(const char *track1, const char *track2, acr_licence *licence);

ACR_END_DECLS

#endif
