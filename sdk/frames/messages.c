#include "sdk/frames/messages.h"

#include "sdk/base/bytes.h"

acr_status acr_result_status(uint8_t code)
{
    static const struct {
        uint8_t code;
        acr_status status;
    } results[] = {
        {.code = ACR_RESULT_SUCCESS, .status = ACR_OK},
        {.code = ACR_RESULT_NO_CARD, .status = ACR_ERR_NO_CARD},
        {.code = ACR_RESULT_VERIFICATION_FAILED, .status = ACR_ERR_READER_VERIFICATION},
        {.code = ACR_RESULT_FLASH_CORRUPT, .status = ACR_ERR_READER_FLASH},
        {.code = ACR_RESULT_DUKPT_CORRUPT, .status = ACR_ERR_DUKPT_CORRUPT},
        {.code = ACR_RESULT_DUKPT_SPENT, .status = ACR_ERR_DUKPT_SPENT},
        {.code = ACR_RESULT_BAD_START_BYTE, .status = ACR_ERR_READER_START_BYTE},
        {.code = ACR_RESULT_BAD_CHECKSUM, .status = ACR_ERR_READER_CHECKSUM},
        {.code = ACR_RESULT_BAD_PARAMETER, .status = ACR_ERR_READER_PARAMETER},
        {.code = ACR_RESULT_BAD_COMMAND, .status = ACR_ERR_READER_COMMAND},
    };
    for (size_t i = 0; i < ACR_COUNT(results); i++)
        if (results[i].code == code)
            return results[i].status;
    return ACR_ERR_READER_UNKNOWN;
}
