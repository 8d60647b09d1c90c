#include "sdk/cli/explain/status_word.h"

#include "sdk/base/bytes.h"

const char *acr_cli_status_word_text(uint16_t sw)
{
    static const struct {
        uint16_t sw, mask;
        const char *text;
    } rows[] = {
        {0x9000, 0xFFFF, "done"},
        {0x6100, 0xFF00, "more data to fetch with GET RESPONSE"},
        {0x6282, 0xFFFF, "the file ended before Le bytes"},
        {0x6283, 0xFFFF, "the file is deactivated"},
        {0x6200, 0xFF00, "warning; nothing was changed"},
        {0x63C0, 0xFFF0, "not verified; the last digit is the tries left"},
        {0x6300, 0xFF00, "failed, or a warning"},
        {0x6400, 0xFF00, "failed; nothing was changed"},
        {0x6581, 0xFFFF, "memory failure"},
        {0x6500, 0xFF00, "failed; the memory may have changed"},
        {0x6700, 0xFF00, "wrong length"},
        {0x6800, 0xFF00, "the class asks for a function that the card lacks"},
        {0x6982, 0xFFFF, "a PIN or key is needed first"},
        {0x6983, 0xFFFF, "the PIN or key is blocked"},
        {0x6985, 0xFFFF, "the conditions of use are not met"},
        {0x6986, 0xFFFF, "not allowed; no file is selected"},
        {0x6900, 0xFF00, "not allowed"},
        {0x6A80, 0xFFFF, "wrong data"},
        {0x6A81, 0xFFFF, "function not supported"},
        {0x6A82, 0xFFFF, "file or application not found"},
        {0x6A83, 0xFFFF, "record not found"},
        {0x6A84, 0xFFFF, "no room in the file"},
        {0x6A88, 0xFFFF, "the data referred to was not found"},
        {0x6A00, 0xFE00, "wrong P1 or P2"},
        {0x6C00, 0xFF00, "wrong Le; the second byte is the right one"},
        {0x6D00, 0xFF00, "unknown instruction"},
        {0x6E00, 0xFF00, "unknown class"},
        {0x6F00, 0xFF00, "failed, with no cause given"},
    };
    for (size_t i = 0; i < ACR_COUNT(rows); i++)
        if ((sw & rows[i].mask) == rows[i].sw)
            return rows[i].text;
    return NULL;
}
