/* Swipe frames as people save them: hex, a frame to a line or wrapped over several; or the JSON lines of `swipe` and
 * `decode`. It reads a line at a time, so it can follow a pipe, and a file can be of any size. */
#ifndef ACR_CLI_SAVED_SWIPES_H
#define ACR_CLI_SAVED_SWIPES_H

#include <acrkit/decoder.h>
#include <stdio.h>

enum { ACR_SAVED_SWIPES_MAX_LINE = 16384 };

/* Start with zeros and `stream`. Wipe it after use, as a line may hold a revealed track. */
typedef struct acr_saved_swipes {
    FILE *stream;
    size_t frame_line; /* where the last frame, or the last fault, began; from 1 */
    uint8_t frame[ACR_MAX_FRAME];
    size_t length; /* of `frame`; 0 at the end of the stream */

    char line[ACR_SAVED_SWIPES_MAX_LINE + 1];
    size_t lines_read;
    bool line_too_long, line_unused, after_carriage_return;
} acr_saved_swipes;

/* Reads the next swipe into `frame`. Passes over blank lines, comments, and JSON that is about something else.
 * After ACR_ERR_FORMAT or ACR_ERR_LIMIT, the next call goes on with the next line. */
acr_status acr_saved_swipes_next(acr_saved_swipes *saved, acr_detail *detail);

/* ACR_OK for a whole swipe frame; else ACR_ERR_FORMAT, and what is wrong with it. */
acr_status acr_saved_swipe_check(const uint8_t *frame, size_t length, acr_detail *detail);

#endif
