/* A stand-in for libnfc, so that programs built on libfreefare work on a virtual MIFARE Classic or ISO 14443-4 card.
 * Load it with LD_PRELOAD. $VIRTUAL_READER names the reader, such as "acr35,card=classic1k,state=FILE". */
#include <acrkit/acrkit.h>
#include <acrkit/sim.h>
#include <nfc/nfc.h>
#include <stdlib.h>
#include <string.h>

enum { AUTHENTICATE_A = 0x60, AUTHENTICATE_B = 0x61, READ = 0x30, WRITE = 0xA0, BLOCK = ACR_CLASSIC_BLOCK_SIZE };

struct nfc_device {
    acr_sim *sim;
    acr_reader *reader;
    acr_card *card;
    acr_kind kind;
    int last_error;
};

struct nfc_context {
    nfc_device device;
};

static void require(acr_status status)
{
    if (status != ACR_OK) {
        fprintf(stderr, "libnfc bridge: %s\n", acr_strerror(status));
        exit(EXIT_FAILURE);
    }
}

void nfc_init(nfc_context **context)
{
    *context = calloc(1, sizeof **context);
}

void nfc_exit(nfc_context *context)
{
    free(context);
}

size_t nfc_list_devices(nfc_context *context, nfc_connstring connstrings[], size_t connstrings_len)
{
    (void)context;
    (void)connstrings_len;
    snprintf(connstrings[0], sizeof *connstrings, "acrkit");
    return 1;
}

nfc_device *nfc_open(nfc_context *context, const nfc_connstring connstring)
{
    (void)connstring;
    nfc_device *device = &context->device;
    require(acr_sim_open(getenv("VIRTUAL_READER"), &device->sim, NULL));
    require(acr_sim_connect(device->sim, NULL, &device->reader));
    require(acr_contactless_open(device->reader, NULL, &device->card));
    return device;
}

void nfc_close(nfc_device *pnd)
{
    acr_card_close(pnd->card);
    acr_reader_close(pnd->reader);
    acr_sim_close(pnd->sim);
}

int nfc_initiator_init(nfc_device *pnd)
{
    (void)pnd;
    return NFC_SUCCESS;
}

int nfc_device_set_property_bool(nfc_device *pnd, const nfc_property property, const bool bEnable)
{
    (void)pnd;
    (void)property;
    (void)bEnable;
    return NFC_SUCCESS;
}

int nfc_device_get_last_error(const nfc_device *pnd)
{
    return pnd->last_error;
}

const char *nfc_strerror(const nfc_device *pnd)
{
    return pnd->last_error ? "the virtual card refused" : "no error";
}

void nfc_perror(const nfc_device *pnd, const char *s)
{
    fprintf(stderr, "%s: %s\n", s, nfc_strerror(pnd));
}

/* libfreefare tells cards apart by their SAK and ATS. libnfc gives the ATS without its length byte. */
static void describe(const nfc_device *device, nfc_target *target)
{
    *target = (nfc_target){.nm = {.nmt = NMT_ISO14443A, .nbr = NBR_106}};
    nfc_iso14443a_info *info = &target->nti.nai;
    require(acr_contactless_get_uid(device->card, info->abtUid, sizeof info->abtUid, &info->szUidLen));
    if (device->kind != ACR_KIND_ISO14443) {
        info->btSak = device->kind == ACR_KIND_CLASSIC_4K ? 0x18 : 0x08;
        return;
    }
    uint8_t ats[ACR_MAX_ATS];
    require(acr_contactless_get_ats(device->card, ats, sizeof ats, &info->szAtsLen));
    memcpy(info->abtAts, ats + 1, --info->szAtsLen);
    info->btSak = 0x20;
}

static int select_card(nfc_device *device, nfc_target *target)
{
    size_t length = 0;
    require(acr_card_power_on(device->card));
    const uint8_t *atr = acr_card_atr(device->card, &length);
    device->kind = acr_kind_from_atr(ACR_SLOT_CONTACTLESS, atr, length);
    if (target)
        describe(device, target);
    return 1;
}

int nfc_initiator_list_passive_targets(nfc_device *pnd, const nfc_modulation nm, nfc_target ant[],
                                       const size_t szTargets)
{
    return nm.nmt == NMT_ISO14443A && szTargets ? select_card(pnd, ant) : 0;
}

int nfc_initiator_select_passive_target(nfc_device *pnd, const nfc_modulation nm, const uint8_t *pbtInitData,
                                        const size_t szInitData, nfc_target *pnt)
{
    (void)nm;
    (void)pbtInitData;
    (void)szInitData;
    return select_card(pnd, pnt);
}

int nfc_initiator_deselect_target(nfc_device *pnd)
{
    require(acr_card_power_off(pnd->card));
    return NFC_SUCCESS;
}

/* Turns a Classic's own command into the reader's. It goes as a raw APDU, so that only the card can refuse it. */
static int send_to_classic(acr_card *card, const uint8_t *command, uint8_t *answer)
{
    if (command[0] == AUTHENTICATE_A || command[0] == AUTHENTICATE_B) {
        require(acr_classic_load_key(card, 0, command + 2));
        acr_key_type type = command[0] == AUTHENTICATE_A ? ACR_KEY_A : ACR_KEY_B;
        return acr_classic_authenticate(card, command[1], type, 0) == ACR_OK ? 0 : NFC_EMFCAUTHFAIL;
    }
    if (command[0] != READ && command[0] != WRITE)
        return NFC_ENOTIMPL;
    bool writing = command[0] == WRITE;
    uint8_t apdu[5 + BLOCK] = {0xFF, writing ? 0xD6 : 0xB0, 0x00, command[1], BLOCK}, response[BLOCK + 2];
    size_t length = 0;
    if (writing)
        memcpy(apdu + 5, command + 2, BLOCK);
    require(acr_card_transmit_raw(card, apdu, writing ? sizeof apdu : 5, response, sizeof response, &length));
    if (acr_card_sw(card) != 0x9000)
        return NFC_ERFTRANS;
    if (!writing)
        memcpy(answer, response, BLOCK);
    return writing ? 0 : BLOCK;
}

int nfc_initiator_transceive_bytes(nfc_device *pnd, const uint8_t *pbtTx, const size_t szTx, uint8_t *pbtRx,
                                   const size_t szRx, int timeout)
{
    (void)timeout;
    int result = NFC_ERFTRANS;
    size_t length = 0;
    if (pnd->kind != ACR_KIND_ISO14443)
        result = send_to_classic(pnd->card, pbtTx, pbtRx);
    else if (acr_card_transmit_raw(pnd->card, pbtTx, szTx, pbtRx, szRx, &length) == ACR_OK)
        result = (int)length;
    pnd->last_error = result < 0 ? result : NFC_SUCCESS;
    return result;
}
