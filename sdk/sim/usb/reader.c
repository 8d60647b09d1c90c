#include "sdk/sim/usb/reader.h"

#include <acrkit/acr40.h>
#include <string.h>

#include "sdk/slot/ccid/ccid_models.h"
#include "sdk/slot/ccid/ccid_slot.h"
#include "sdk/slot/iso7816/rate.h"

enum { VOLTAGES = 0x0B, FIRMWARE = 0x19, BUTTON = 0xE3, READ_MODE = 0xFF, READ_BUTTON = 0x02, ESCAPE_HEADER = 5 };

void acr_sim_usb_reader_init(acr_sim_usb_reader *reader, const acr_sim_usb_model *model, acr_sim_slot *slot,
                             uint32_t damage_percent, uint32_t seed)
{
    const acr_ccid_model *known = acr_ccid_model_by_id(ACR_ACS_VENDOR_ID, model->product_id);
    reader->model = model;
    reader->slot = slot;
    reader->icc = (acr_sim_icc){.firmware = model->firmware,
                                .card_types = (uint16_t)known->card_types,
                                .mute_about_parameters = model->acr39_quirks};
    reader->no_card_switch = known->quirks & ACR_QUIRK_NO_CARD_SWITCH;
    reader->damage_percent = damage_percent;
    reader->random = seed;
    reader->voltages = ACR_ACR40_RISING;
}

bool acr_sim_usb_reader_shows_card(const acr_sim_usb_reader *reader)
{
    if (reader->button_pressed && reader->button_mode == ACR_ACR40_BUTTON_REMOVES_CARD)
        return false;
    return reader->slot->card || reader->no_card_switch;
}

static void start_protocol(acr_sim_usb_reader *reader)
{
    acr_contact_parameters t1 = acr_ccid_parameters_of(&reader->icc.atr, ACR_PROTOCOL_T1);
    acr_sim_t1_reset(&reader->t1, t1.crc, t1.ifsc);
    if (reader->model->features & ACR_CCID_AUTO_IFSD)
        reader->t1.ifsd = (uint8_t)reader->model->max_ifsd;
    reader->card_protocol = reader->icc.parameters.protocol;
    reader->card_fi_di = reader->icc.parameters.fi_di;
    reader->chained_length = reader->unsent_length = 0;
}

static acr_ccid_message power_on(acr_sim_usb_reader *reader, const acr_ccid_message *request)
{
    acr_ccid_message asked = *request;
    if (!asked.fields[0] && reader->voltages != ACR_ACR40_FALLING)
        asked.fields[0] = reader->voltages; /* the single voltages have the same numbers in both */
    acr_ccid_message answer = acr_sim_icc_answer(&reader->icc, reader->slot, &asked);
    start_protocol(reader);
    reader->takes_pps = true;
    return answer;
}

static acr_ccid_message set_parameters(acr_sim_usb_reader *reader, const acr_ccid_message *request)
{
    const acr_sim_usb_model *model = reader->model;
    if (request->length && acr_rate_bits_per_second(request->data[0], model->clock_khz) > model->max_rate)
        return acr_sim_icc_refuse(reader->slot, request, ACR_SIM_BAD_FI_DI);
    acr_ccid_message answer = acr_sim_icc_answer(&reader->icc, reader->slot, request);
    if (!acr_ccid_failed(&answer) && model->features & ACR_CCID_AUTO_PPS && reader->takes_pps) {
        start_protocol(reader);
        reader->takes_pps = false;
    }
    return answer;
}

static size_t button_escape(acr_sim_usb_reader *reader, uint8_t p3, int value, uint8_t *out)
{
    if (p3 == READ_BUTTON) {
        bool readable = reader->button_mode == ACR_ACR40_BUTTON_READ;
        out[0] = readable && reader->button_pressed;
        out[1] = reader->button_mode;
        return acr_sim_sw(out, 2, readable ? 0x9000 : 0x6700);
    }
    bool sets = value >= 0 && value <= ACR_ACR40_BUTTON_DISABLED;
    if (sets)
        reader->button_mode = (uint8_t)value;
    out[0] = reader->button_mode;
    return acr_sim_sw(out, 1, sets || value == READ_MODE ? 0x9000 : 0x6700);
}

/* Returns the length of the data; 0 for an unknown command. `value` is -1 if there is none. */
static size_t run_escape(acr_sim_usb_reader *reader, uint8_t code, uint8_t p3, int value, uint8_t *out)
{
    if (code == BUTTON)
        return button_escape(reader, p3, value, out);
    if (code == FIRMWARE) {
        size_t length = strlen(reader->model->firmware);
        memcpy(out, reader->model->firmware, length + 1);
        return length;
    }
    if (code == VOLTAGES && value >= 0 && value <= ACR_ACR40_FALLING)
        reader->voltages = (uint8_t)value;
    out[0] = reader->voltages;
    return code == VOLTAGES;
}

static acr_ccid_message escape(acr_sim_usb_reader *reader, const acr_ccid_message *request)
{
    static const uint8_t start[] = {0xE0, 0x00, 0x00}, result[] = {0xE1, 0x00, 0x00, 0x00};
    const uint8_t *command = request->data;
    size_t length = 0;
    if (reader->model->has_escapes && request->length >= ESCAPE_HEADER && memcmp(command, start, sizeof start) == 0)
        length = run_escape(reader, command[3], command[4], request->length > ESCAPE_HEADER ? command[5] : -1,
                            reader->reply + ESCAPE_HEADER);
    if (!length)
        return acr_sim_icc_refuse(reader->slot, request, ACR_SLOT_ERROR_CMD_NOT_SUPPORTED);
    memcpy(reader->reply, result, sizeof result);
    reader->reply[sizeof result] = (uint8_t)length;
    return acr_sim_icc_reply(reader->slot, request, ACR_SLOT_ERROR_NONE, reader->reply, ESCAPE_HEADER + length);
}

static acr_ccid_message dispatch(acr_sim_usb_reader *reader, const acr_ccid_message *request)
{
    bool for_card = request->type == ACR_CCID_POWER_ON ||
                    (request->type == ACR_CCID_XFR_BLOCK && !acr_ccid_is_info_command(request->data, request->length));
    if (for_card && !acr_sim_usb_reader_shows_card(reader))
        return acr_sim_icc_refuse(reader->slot, request, ACR_SLOT_ERROR_ICC_MUTE);
    switch (request->type) {
    case ACR_CCID_POWER_ON:
        return power_on(reader, request);
    case ACR_CCID_SET_PARAMETERS:
        return set_parameters(reader, request);
    case ACR_CCID_XFR_BLOCK:
        return acr_sim_usb_transfer(reader, request);
    case ACR_CCID_ESCAPE:
        return escape(reader, request);
    default:
        return acr_sim_icc_answer(&reader->icc, reader->slot, request);
    }
}

acr_ccid_message acr_sim_usb_reader_answer(acr_sim_usb_reader *reader, const acr_ccid_message *request)
{
    reader->slow = false;
    if (request->slot)
        return acr_sim_icc_answer(&reader->icc, reader->slot, request);
    acr_ccid_message answer = dispatch(reader, request);
    if (answer.length > reader->model->max_message - ACR_CCID_HEADER)
        answer = acr_sim_icc_refuse(reader->slot, request, ACR_SLOT_ERROR_XFR_OVERRUN);
    uint8_t state = reader->slot->powered ? ACR_CCID_ICC_ACTIVE : ACR_CCID_ICC_INACTIVE;
    answer.fields[ACR_CCID_STATUS] &= ACR_CCID_FAILED;
    answer.fields[ACR_CCID_STATUS] |= acr_sim_usb_reader_shows_card(reader) ? state : ACR_CCID_ICC_ABSENT;
    return answer;
}
