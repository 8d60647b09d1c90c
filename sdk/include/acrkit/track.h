/** @file The text of one magnetic track: its fields, the Luhn check, and masking. stripe.h reads both tracks together.
 *
 *  Text that starts with `%` is track 1 of ISO/IEC 7813, with `;` track 2, and with anything else JIS II. */
#ifndef ACRKIT_TRACK_H
#define ACRKIT_TRACK_H

#include <acrkit/base.h>

ACR_BEGIN_DECLS

/** Room for the longest track, with its sentinels and a NUL. */
#define ACR_TRACK_SIZE 80
/** Room for the longest card number and a NUL. */
#define ACR_PAN_SIZE 20

/** A bank card's fields. Each is NUL-terminated, and empty if the track lacks it. Pass it to acr_wipe() after use. */
typedef struct acr_track_fields {
    char pan[ACR_PAN_SIZE];             /**< The card number, 12 to 19 digits; with `*` if the track was masked. */
    char name[ACR_TRACK_SIZE];          /**< Track 1 only, such as "DOE/JANE", trimmed. It can hold anything. */
    char expiry[5];                     /**< YYMM. */
    char service_code[4];               /**< Three digits. JIS II has none. */
    char discretionary[ACR_TRACK_SIZE]; /**< The issuer's own data. Never store or show it. */
    bool luhn_ok;                       /**< Whether the card number's check digit is right. */
} acr_track_fields;

/** Split a track, whole or masked, into @p fields, which are empty on failure. It may lack its end sentinel.
 *  @return ACR_OK; ACR_ERR_NOT_BANK_CARD for a driving licence or any other layout; ACR_ERR_ARG, also for text longer
 *  than any track. */
ACR_API acr_status acr_track_parse(const char *text, acr_track_fields *fields);

/** Copy a track with `*` over all that is not known to be safe to show. A bank card keeps the first six and last four
 *  digits of its number, its name without digits, its expiry and its service code. A driving licence keeps its issuer.
 *  Any other track keeps only its sentinels and separators.
 *  @p masked may be @p text. ACR_TRACK_SIZE bytes always suffice.
 *  @return ACR_OK; ACR_ERR_BUFFER; ACR_ERR_ARG, also for text longer than any track. */
ACR_API acr_status acr_track_mask(const char *text, char *masked, size_t capacity);

/** Whether @p pan is two or more digits, of which the last is their Luhn check digit (ISO/IEC 7812-1). */
ACR_API bool acr_pan_luhn_ok(const char *pan);

/** Copy a card number with `*` over all but its first six and last four digits; over all of them if it has fewer
 *  than 12. @p masked may be @p pan. @return ACR_OK; ACR_ERR_BUFFER; ACR_ERR_ARG. */
ACR_API acr_status acr_pan_mask(const char *pan, char *masked, size_t capacity);

ACR_END_DECLS

#endif
