/* Finding PC/SC readers. Each listing and each open reader has a context of its own, as threads need. */
#include <acrkit/pcsc.h>

#include "sdk/support/detail.h"

#ifdef ACRKIT_WITH_PCSC
#include <stdlib.h>
#include <string.h>

#include "sdk/io/smartcard/choices.h"
#include "sdk/io/smartcard/pcsc_card.h"

typedef struct service {
    SCARDCONTEXT context;
    char *names; /* each ends in a NUL, and an empty one ends the list; NULL if there is no reader */
} service;

static acr_status explain(LONG result, acr_detail *detail)
{
    acr_status status = acr_pcsc_status(result);
    if (status == ACR_ERR_NO_SERVICE)
        return acr_fail_plainly(detail, status);
    if (status == ACR_ERR_PERMISSION)
        return acr_fail(detail, status, "the PC/SC service refuses this user; allow it in pcscd's polkit rules");
    return acr_fail(detail, status, "the PC/SC service failed: %s", pcsc_stringify_error(result));
}

/* The size is asked for first, because Apple's service cannot allocate the list. A reader may arrive in between. */
static LONG list_readers(service *s)
{
    enum { ROOM_FOR_ARRIVALS = 4 * MAX_READERNAME };
    DWORD size = 0;
    s->names = NULL;
    LONG result = SCardListReaders(s->context, NULL, NULL, &size);
    if (result != SCARD_S_SUCCESS)
        return result;
    size += ROOM_FOR_ARRIVALS;
    char *names = calloc(size, 1);
    result = names ? SCardListReaders(s->context, NULL, names, &size) : SCARD_E_NO_MEMORY;
    if (result == SCARD_S_SUCCESS)
        s->names = names;
    else
        free(names);
    return result;
}

static acr_status service_open(service *s, acr_detail *detail)
{
    LONG result = SCardEstablishContext(SCARD_SCOPE_SYSTEM, NULL, NULL, &s->context);
    if (result != SCARD_S_SUCCESS)
        return explain(result, detail);
    result = list_readers(s);
    if (result == SCARD_S_SUCCESS || result == SCARD_E_NO_READERS_AVAILABLE)
        return ACR_OK;
    SCardReleaseContext(s->context);
    return explain(result, detail);
}

static void service_close(const service *s, bool keep_context)
{
    free(s->names);
    if (!keep_context)
        SCardReleaseContext(s->context);
}

static void visit_all(const service *s, acr_pcsc_visitor visitor, void *context)
{
    for (const char *name = s->names; name && *name; name += strlen(name) + 1) {
        SCARD_READERSTATE state;
        bool seen = acr_pcsc_look(s->context, name, &state) == SCARD_S_SUCCESS;
        visitor(context, &(acr_pcsc_info){name, seen && state.dwEventState & SCARD_STATE_PRESENT});
    }
}

acr_status acr_pcsc_list(acr_pcsc_visitor visitor, void *context, acr_detail *detail)
{
    service s;
    acr_status status = visitor ? service_open(&s, detail) : acr_fail_plainly(detail, ACR_ERR_ARG);
    if (status != ACR_OK)
        return status;
    visit_all(&s, visitor, context);
    service_close(&s, false);
    return ACR_OK;
}

typedef struct search {
    const char *wanted, *chosen;
    acr_choices choices;
} search;

static void consider(void *context, const acr_pcsc_info *info)
{
    search *s = context;
    unsigned rank = 1U + info->has_card;
    if (*s->wanted)
        rank = strcmp(info->name, s->wanted) == 0 ? 2 : strcasestr(info->name, s->wanted) != NULL;
    acr_choices_add(&s->choices, info->name, rank);
    if (s->choices.best == s->choices.count - 1)
        s->chosen = info->name;
}

acr_status acr_pcsc_open(const char *name, const acr_contact_options *options, acr_card **card, acr_detail *detail)
{
    if (card)
        *card = NULL;
    service s;
    acr_status status = card ? service_open(&s, detail) : acr_fail_plainly(detail, ACR_ERR_ARG);
    if (status != ACR_OK)
        return status;
    search found = {.wanted = name ? name : ""};
    visit_all(&s, consider, &found);
    status = acr_choices_settle(&found.choices, "PC/SC", found.wanted, detail);
    if (status == ACR_OK) {
        status = acr_pcsc_card_open(s.context, found.chosen, options, card);
        if (status != ACR_OK)
            acr_detail_set(detail, "cannot open %s: %s", found.chosen, acr_strerror(status));
    }
    service_close(&s, status == ACR_OK);
    return status;
}

#else

acr_status acr_pcsc_list(acr_pcsc_visitor visitor, void *context, acr_detail *detail)
{
    (void)visitor;
    (void)context;
    return acr_fail(detail, ACR_ERR_UNSUPPORTED, "this acrkit was built without PC/SC");
}

acr_status acr_pcsc_open(const char *name, const acr_contact_options *options, acr_card **card, acr_detail *detail)
{
    (void)name;
    (void)options;
    if (card)
        *card = NULL;
    return acr_pcsc_list(NULL, NULL, detail);
}

#endif
