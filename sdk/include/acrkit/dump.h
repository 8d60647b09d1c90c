/** @file Reading as much of a memory card as its keys and locks allow, for a backup. */
#ifndef ACRKIT_DUMP_H
#define ACRKIT_DUMP_H

#include <acrkit/memory.h>

ACR_BEGIN_DECLS

/** As acr_memory_read(), but go on past what the card refuses: a MIFARE Classic sector that no key opens, pages behind
 *  a password, a closed zone. `result->done` then counts the bytes passed over too. A Classic's trailers hold the
 *  keys that opened them.
 *  @param[out] out    Room for @p length bytes. Those that are not known become zero.
 *  @param[out] known  Room for @p length flags, one for each byte. A flag is false for a byte that was refused, and
 *                     for a key or code that the card hides. Never write such a byte back.
 *  @return ACR_OK if any byte was read. If none was, the card's first refusal. Otherwise as acr_memory_read(), with
 *  what had been read so far in @p out and @p known. A wrong code on a card that counts tries always ends the call. */
ACR_API acr_status acr_memory_dump(acr_card *card, acr_kind kind, uint32_t address, uint8_t *out, bool *known,
                                   size_t length, const acr_memory_options *options, acr_memory_result *result);

ACR_END_DECLS

#endif
