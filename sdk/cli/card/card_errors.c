#include "sdk/cli/card/card_errors.h"

#include "sdk/base/bytes.h"
#include "sdk/cards/kinds.h"
#include "sdk/cli/console/report.h"
#include "sdk/cli/console/values.h"
#include "sdk/cli/session/failure.h"

static int report_wrong_code(const acr_cli_card *session, const char *doing)
{
    int tries = session->tries_left;
    if (acr_cli_has(session->cli, "keys"))
        return acr_cli_fail("cannot %s: none of the keys opens that sector", doing);
    if (tries < 0)
        return acr_cli_fail("cannot %s: wrong key", doing);
    if (tries == 0)
        return acr_cli_fail("cannot %s: wrong code; 0 tries left, so the card is locked for good", doing);
    return acr_cli_fail("cannot %s: wrong code; %d %s left", doing, tries, tries == 1 ? "try" : "tries");
}

static int report_wrong_card(const acr_cli_card *session, const char *doing)
{
    size_t length;
    const uint8_t *atr = acr_card_atr(session->card, &length);
    acr_kind guess = acr_kind_from_atr(acr_card_slot(session->card), atr, length);
    if (acr_kind_family(guess) == acr_kind_family(session->kind) || session->options.allow & ACR_ALLOW_OTHER_ATR)
        return acr_cli_fail("cannot %s: the card does not answer as %s would; check --type", doing,
                            acr_kind_name(session->kind));
    return acr_cli_fail("cannot %s: by its ATR the card is %s, not %s; check --type, or add --ignore-atr", doing,
                        acr_kind_name(guess), acr_kind_name(session->kind));
}

static int report_code_needed(const acr_cli_card *session, const char *doing)
{
    acr_family type = acr_kind_family(session->kind);
    if (type == ACR_FAMILY_AT88SC)
        return acr_cli_fail("cannot %s: that is closed; give --code, with --password to say which it is. A zone that "
                            "wants authentication is open only to the library",
                            doing);
    if (session->kind == ACR_KIND_AT88SC102 || acr_cli_has(session->cli, "type"))
        return acr_cli_fail("cannot %s: the card needs its code; give --code", doing);
    return acr_cli_fail("cannot %s: the card needs its code; give --code, or --type for a chip that has none", doing);
}

static int report_lost_answer(const acr_cli_card *session, const char *doing)
{
    int code = acr_cli_check(session->cli, ACR_ERR_OUTCOME_UNKNOWN, doing);
    if (session->options.code && acr_kind_slot(session->kind) == ACR_SLOT_CONTACT && session->tries_left < 0)
        acr_cli_note("If the code is wrong, a try may have been spent; 'acrkit card info' shows how many are left.");
    return code;
}

int acr_cli_card_check(const acr_cli_card *session, acr_status status, const char *doing)
{
    switch (status) {
    case ACR_ERR_WRONG_CODE:
        return report_wrong_code(session, doing);
    case ACR_ERR_WRONG_CARD:
        return report_wrong_card(session, doing);
    case ACR_ERR_LAST_TRY:
        return acr_cli_fail("cannot %s: 1 try left, so the code was not sent. A wrong one would lock the card for "
                            "good; add --last-try if you are sure of it",
                            doing);
    case ACR_ERR_CODE_NEEDED:
        return report_code_needed(session, doing);
    case ACR_ERR_OUTCOME_UNKNOWN:
        return report_lost_answer(session, doing);
    case ACR_ERR_UNSUPPORTED:
        return acr_cli_fail("cannot %s: this reader does not support %s cards", doing, acr_kind_name(session->kind));
    case ACR_ERR_CARD:
        return acr_cli_fail("cannot %s: the card refused the command, with status word %04X", doing,
                            acr_card_sw(session->card));
    default:
        return acr_cli_check(session->cli, status, doing);
    }
}

static bool is_all_ones(const uint8_t *bytes, size_t length)
{
    while (length && bytes[length - 1] == 0xFF)
        length--;
    return !length;
}

void acr_cli_card_warn_of_doubts(const acr_cli_card *session, const acr_image *image, bool of_secrets)
{
    bool may_be_closed = acr_kind_family(session->kind) == ACR_FAMILY_AT88SC10X && !session->options.code;
    acr_area area = {0};
    for (uint32_t at = image->start, end = at + (uint32_t)image->length; at < end; at = area.start + area.length) {
        acr_kind_get_area(session->kind, at, &area);
        size_t length = acr_min_size(area.start + area.length, end) - at;
        if (may_be_closed && area.flags & ACR_AREA_CLEAR_ONLY &&
            is_all_ones(image->bytes + (at - image->start), length))
            acr_cli_warn("%s reads as FF, which a closed zone does too; give --code to be sure", area.name);
        if (of_secrets && area.flags & ACR_AREA_SECRET && !image->unknown[at - image->start]) {
            acr_cli_warn("the card may hide codes and keys, as from byte %u (%s), and give filler in their place",
                         (unsigned)at, area.name);
            of_secrets = false;
        }
    }
}
