/* Reading and changing what data files and value files hold, and committing those changes. */
#include "sdk/base/bytes.h"
#include "sdk/cards/desfire/codes.h"
#include "sdk/cards/desfire/request.h"

/* Whether one of the file's rights that allow this command is given to `key`. */
static bool allows(const acr_desfire_file *settings, uint8_t code, unsigned key)
{
    bool read_right_serves = code != ACR_DF_WRITE_DATA && code != ACR_DF_CREDIT;
    bool write_right_serves = code != ACR_DF_READ_DATA && code != ACR_DF_CREDIT;
    return settings->read_write_key == key || (read_right_serves && settings->read_key == key) ||
           (write_right_serves && settings->write_key == key);
}

/* The file's mode applies when the session's key gives the right. Free access is plain. */
static acr_status ask_mode(acr_card *card, uint8_t file, uint8_t code, acr_desfire_mode *mode)
{
    acr_desfire_file settings;
    acr_status status = acr_desfire_get_file(card, file, &settings);
    if (status != ACR_OK) /* nothing is in doubt yet */
        return status == ACR_ERR_OUTCOME_UNKNOWN ? ACR_ERR_NO_ANSWER : status;
    const acr_desfire_session *session = &card->desfire.session;
    bool by_key = session->messaging != ACR_MESSAGING_NONE && allows(&settings, code, session->key_number);
    bool for_anyone = allows(&settings, code, ACR_DESFIRE_FREE) || (code == ACR_DF_GET_VALUE && settings.free_value);
    *mode = by_key ? settings.mode : ACR_DESFIRE_PLAIN;
    return by_key || for_anyone ? ACR_OK : ACR_ERR_CODE_NEEDED;
}

/* The request's header starts with the file's number. The mode applies to its data if it has any, else to the answer.
 */
static acr_status run_on_file(acr_card *card, acr_desfire_mode mode, acr_desfire_request *request, uint8_t *out)
{
    uint8_t file = request->header[0];
    bool valid = file < ACR_DESFIRE_MAX_FILES && (unsigned)mode <= ACR_DESFIRE_ENCIPHERED;
    acr_status status = valid ? acr_card_begin(card) : ACR_ERR_ARG;
    if (status != ACR_OK)
        return status;
    if (mode == ACR_DESFIRE_AUTO)
        status = ask_mode(card, file, request->code, &mode);
    card->desfire.has_written |= request->code == ACR_DF_WRITE_DATA;
    if (request->data_length)
        request->data_mode = mode;
    else
        request->answer_mode = mode;
    return acr_card_end(card, status == ACR_OK ? acr_desfire_run(card, request, out, NULL) : status);
}

static acr_status put_range(acr_desfire_request *request, uint8_t file, uint32_t offset, size_t length)
{
    if (!length || offset > ACR_DF_LARGEST_NUMBER)
        return ACR_ERR_ARG;
    acr_desfire_put(request, 1, file);
    acr_desfire_put(request, ACR_DF_NUMBER_SIZE, offset);
    acr_desfire_put(request, ACR_DF_NUMBER_SIZE, (uint32_t)length);
    return length > ACR_DESFIRE_MAX_DATA ? ACR_ERR_LIMIT : ACR_OK;
}

acr_status acr_desfire_read(acr_card *card, uint8_t file, acr_desfire_mode mode, uint32_t offset, uint8_t *out,
                            size_t length)
{
    acr_desfire_request request = {.code = ACR_DF_READ_DATA, .shortest = length, .longest = length};
    acr_status status = out ? put_range(&request, file, offset, length) : ACR_ERR_ARG;
    return status == ACR_OK ? run_on_file(card, mode, &request, out) : status;
}

acr_status acr_desfire_write(acr_card *card, uint8_t file, acr_desfire_mode mode, uint32_t offset, const uint8_t *data,
                             size_t length)
{
    acr_desfire_request request = {
        .code = ACR_DF_WRITE_DATA, .effect = ACR_CHANGES, .data = data, .data_length = length};
    acr_status status = data ? put_range(&request, file, offset, length) : ACR_ERR_ARG;
    return status == ACR_OK ? run_on_file(card, mode, &request, NULL) : status;
}

acr_status acr_desfire_get_value(acr_card *card, uint8_t file, acr_desfire_mode mode, int32_t *value)
{
    uint8_t answer[ACR_DF_VALUE_SIZE] = {0};
    acr_desfire_request request = {.code = ACR_DF_GET_VALUE, .shortest = sizeof answer, .longest = sizeof answer};
    acr_desfire_put(&request, 1, file);
    acr_status status = value ? run_on_file(card, mode, &request, answer) : ACR_ERR_ARG;
    if (status == ACR_OK)
        *value = (int32_t)acr_load_le(answer, sizeof answer);
    return status;
}

static acr_status change_value(acr_card *card, uint8_t code, uint8_t file, acr_desfire_mode mode, int32_t amount)
{
    if (!card || amount < 0)
        return ACR_ERR_ARG;
    if (card->desfire.transaction == ACR_TRANSACTION_IN_DOUBT)
        return ACR_ERR_STATE;
    uint8_t data[ACR_DF_VALUE_SIZE];
    acr_store_le(data, sizeof data, (uint32_t)amount);
    acr_desfire_request request = {.code = code, .effect = ACR_CHANGES, .data = data, .data_length = sizeof data};
    acr_desfire_put(&request, 1, file);
    acr_status status = run_on_file(card, mode, &request, NULL);
    if (status == ACR_OK)
        card->desfire.transaction = ACR_TRANSACTION_OPEN;
    else if (status == ACR_ERR_OUTCOME_UNKNOWN || card->desfire.transaction == ACR_TRANSACTION_OPEN)
        card->desfire.transaction = ACR_TRANSACTION_IN_DOUBT;
    return status;
}

acr_status acr_desfire_credit(acr_card *card, uint8_t file, acr_desfire_mode mode, int32_t amount)
{
    return change_value(card, ACR_DF_CREDIT, file, mode, amount);
}

acr_status acr_desfire_debit(acr_card *card, uint8_t file, acr_desfire_mode mode, int32_t amount)
{
    return change_value(card, ACR_DF_DEBIT, file, mode, amount);
}

acr_status acr_desfire_commit(acr_card *card)
{
    if (!card)
        return ACR_ERR_ARG;
    if (card->desfire.transaction == ACR_TRANSACTION_IN_DOUBT)
        return ACR_ERR_STATE;
    acr_desfire_request request = {.code = ACR_DF_COMMIT, .effect = ACR_CHANGES};
    acr_status status = acr_desfire_run(card, &request, NULL, NULL);
    if (card->desfire.transaction == ACR_TRANSACTION_OPEN)
        card->desfire.transaction = status == ACR_OK ? ACR_TRANSACTION_NONE : ACR_TRANSACTION_IN_DOUBT;
    return status;
}

acr_status acr_desfire_abort(acr_card *card)
{
    acr_status status = acr_desfire_run(card, &(acr_desfire_request){.code = ACR_DF_ABORT}, NULL, NULL);
    if (status == ACR_ERR_CARD && card->sw == ACR_DF_NO_CHANGES)
        status = ACR_OK;
    if (status == ACR_OK)
        card->desfire.transaction = ACR_TRANSACTION_NONE;
    return status;
}
