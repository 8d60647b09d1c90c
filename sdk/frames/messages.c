#include "sdk/frames/messages.h"

#include "sdk/base/bytes.h"

acr_status acr_result_status(uint8_t code)
{
    static const struct {
        uint8_t code;
        acr_status status;
    } results[] = {
        {ACR_RESULT_SUCCESS, ACR_OK},
        {ACR_RESULT_NO_CARD, ACR_ERR_NO_CARD},
        {ACR_RESULT_VERIFICATION_FAILED, ACR_ERR_READER_VERIFICATION},
        {ACR_RESULT_FLASH_CORRUPT, ACR_ERR_READER_FLASH},
        {ACR_RESULT_DUKPT_CORRUPT, ACR_ERR_DUKPT_CORRUPT},
        {ACR_RESULT_DUKPT_SPENT, ACR_ERR_DUKPT_SPENT},
        {ACR_RESULT_BAD_START_BYTE, ACR_ERR_READER_START_BYTE},
        {ACR_RESULT_BAD_CHECKSUM, ACR_ERR_READER_CHECKSUM},
        {ACR_RESULT_BAD_PARAMETER, ACR_ERR_READER_PARAMETER},
        {ACR_RESULT_BAD_COMMAND, ACR_ERR_READER_COMMAND},
    };
    for (size_t i = 0; i < ACR_COUNT(results); i++)
        if (results[i].code == code)
            return results[i].status;
    return ACR_ERR_READER_UNKNOWN;
}
