/* A command is E0 00 00, its code, and a length or selector; the answer is E1 00 00 00, a length, and the data. */
#include <acrkit/acr40.h>

#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/base/firmware.h"

enum { VOLTAGES = 0x0B, FIRMWARE = 0x19, BUTTON = 0xE3, READ_MODE = 0xFF, READ_BUTTON = 0x02, NO_VALUE = -1 };
enum { HEADER = 5 };

typedef struct answer {
    uint8_t bytes[HEADER + 255 + 2];
    size_t length; /* after the header */
} answer;

static acr_status ask(acr_card *card, uint8_t code, uint8_t p3, int value, answer *a)
{
    static const uint8_t result[] = {0xE1, 0x00, 0x00, 0x00};
    const uint8_t command[] = {0xE0, 0x00, 0x00, code, p3, (uint8_t)value};
    size_t length = 0;
    acr_status status =
        acr_card_escape(card, command, HEADER + (value != NO_VALUE), a->bytes, sizeof a->bytes, &length);
    if (status != ACR_OK)
        return status == ACR_ERR_BUFFER ? ACR_ERR_PROTOCOL : status;
    if (length < HEADER || memcmp(a->bytes, result, sizeof result) != 0)
        return ACR_ERR_UNSUPPORTED;
    a->length = length - HEADER;
    return a->bytes[HEADER - 1] <= a->length ? ACR_OK : ACR_ERR_PROTOCOL;
}

/* The button's answers end in a status word. The manual does not say whether their length counts it. */
static acr_status ask_byte(acr_card *card, uint8_t code, uint8_t p3, int value, uint8_t largest, uint8_t *byte)
{
    answer a;
    acr_status status = ask(card, code, p3, value, &a);
    if (status != ACR_OK)
        return status;
    size_t trailer = code == BUTTON ? 2 : 0;
    if (trailer && a.length >= trailer && acr_load_be(a.bytes + HEADER + a.length - trailer, trailer) != 0x9000)
        return ACR_ERR_UNSUPPORTED;
    if (a.length <= trailer || a.bytes[HEADER] > largest)
        return ACR_ERR_PROTOCOL;
    *byte = a.bytes[HEADER];
    return ACR_OK;
}

static acr_status set_byte(acr_card *card, uint8_t code, unsigned value, uint8_t largest)
{
    uint8_t confirmed = 0;
    acr_status status = value <= largest ? ask_byte(card, code, 1, (int)value, largest, &confirmed) : ACR_ERR_ARG;
    return status == ACR_OK && confirmed != value ? ACR_ERR_UNSUPPORTED : status;
}

acr_status acr_acr40_get_firmware(acr_card *card, char *text, size_t capacity)
{
    answer a;
    acr_status status = text ? ask(card, FIRMWARE, 0, NO_VALUE, &a) : ACR_ERR_ARG;
    return status == ACR_OK ? acr_firmware_text(a.bytes + HEADER, a.bytes[HEADER - 1], text, capacity) : status;
}

acr_status acr_acr40_get_voltages(acr_card *card, acr_acr40_voltages *voltages)
{
    uint8_t byte = 0;
    acr_status status = voltages ? ask_byte(card, VOLTAGES, 0, NO_VALUE, ACR_ACR40_FALLING, &byte) : ACR_ERR_ARG;
    if (status == ACR_OK)
        *voltages = (acr_acr40_voltages)byte;
    return status;
}

acr_status acr_acr40_set_voltages(acr_card *card, acr_acr40_voltages voltages)
{
    return set_byte(card, VOLTAGES, voltages, ACR_ACR40_FALLING);
}

acr_status acr_acr40_get_button_mode(acr_card *card, acr_acr40_button_mode *mode)
{
    uint8_t byte = 0;
    acr_status status = mode ? ask_byte(card, BUTTON, 1, READ_MODE, ACR_ACR40_BUTTON_DISABLED, &byte) : ACR_ERR_ARG;
    if (status == ACR_OK)
        *mode = (acr_acr40_button_mode)byte;
    return status;
}

acr_status acr_acr40_set_button_mode(acr_card *card, acr_acr40_button_mode mode)
{
    return set_byte(card, BUTTON, mode, ACR_ACR40_BUTTON_DISABLED);
}

acr_status acr_acr40_get_button(acr_card *card, bool *pressed)
{
    uint8_t byte = 0;
    acr_status status = pressed ? ask_byte(card, BUTTON, READ_BUTTON, NO_VALUE, 1, &byte) : ACR_ERR_ARG;
    if (status == ACR_OK)
        *pressed = byte;
    return status;
}
