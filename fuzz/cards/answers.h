/* A card's answers, taken from a fuzzer's input. */
#ifndef ACR_FUZZ_ANSWERS_H
#define ACR_FUZZ_ANSWERS_H

#include "sdk/base/bytes.h"

/* An answer follows its length byte, and a length of 0 is a lost answer. FF before the length puts 256 zeros in front,
 * so that a short input can give an answer that is longer than any command asks for. */
static inline acr_status acr_fuzz_take_answer(acr_cursor *input, uint8_t *response, size_t capacity, size_t *length)
{
    enum { PADDED = 0xFF, PADDING = 256 };
    uint8_t answer[PADDING + UINT8_MAX] = {0};
    size_t count = acr_cursor_byte(input), padding = 0;
    if (count == PADDED) {
        padding = PADDING;
        count = acr_cursor_byte(input);
    }
    acr_cursor_copy(input, answer + padding, count);
    if (input->overrun)
        return ACR_ERR_CARD_REMOVED;
    return count ? acr_bytes_give(answer, padding + count, response, capacity, length) : ACR_ERR_OUTCOME_UNKNOWN;
}

#endif
