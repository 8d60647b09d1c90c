#include "sdk/slot/iso7816/t1_block.h"

#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/slot/iso7816/iso7816.h"

enum { NAD, PCB, LEN, PROLOGUE };
enum { I_NUMBER = 0x40, I_MORE = 0x20, R_BLOCK = 0x80, R_NUMBER = 0x10, S_BLOCK = 0xC0, S_RESPONSE = 0x20 };

/* The CRC is ISO 3309's polynomial from FFFF, not inverted and high byte first, as libccid has it. */
static uint32_t check_value(const uint8_t *bytes, size_t length, bool crc)
{
    if (!crc)
        return acr_xor_sum(bytes, length);
    uint32_t sum = 0xFFFF;
    for (size_t i = 0; i < length; i++) {
        sum ^= bytes[i];
        for (int bit = 0; bit < 8; bit++)
            sum = sum & 1 ? sum >> 1 ^ 0x8408 : sum >> 1;
    }
    return sum;
}

static uint8_t pcb_of(const acr_t1_block *block)
{
    if (block->kind == ACR_T1_I)
        return (uint8_t)((block->number ? I_NUMBER : 0) | (block->more ? I_MORE : 0));
    if (block->kind == ACR_T1_R)
        return (uint8_t)(R_BLOCK | (block->number ? R_NUMBER : 0) | block->code);
    return (uint8_t)(S_BLOCK | (block->kind == ACR_T1_S_RESPONSE ? S_RESPONSE : 0) | block->code);
}

static size_t information_length(const acr_t1_block *block)
{
    if (block->kind == ACR_T1_I)
        return block->length;
    return block->kind != ACR_T1_R && (block->code == ACR_T1_IFS || block->code == ACR_T1_WTX);
}

size_t acr_t1_build(const acr_t1_block *block, bool crc, uint8_t out[ACR_T1_MAX_BLOCK])
{
    size_t length = information_length(block), width = crc ? 2 : 1;
    out[NAD] = 0;
    out[PCB] = pcb_of(block);
    out[LEN] = (uint8_t)length;
    if (length)
        memcpy(out + PROLOGUE, block->kind == ACR_T1_I ? block->data : &block->value, length);
    length += PROLOGUE;
    acr_store_be(out + length, width, check_value(out, length, crc));
    return length + width;
}

static acr_t1_block block_of(const uint8_t *bytes)
{
    uint8_t pcb = bytes[PCB];
    if (!(pcb & R_BLOCK))
        return (acr_t1_block){.kind = ACR_T1_I,
                              .number = pcb & I_NUMBER,
                              .more = pcb & I_MORE,
                              .data = bytes + PROLOGUE,
                              .length = bytes[LEN]};
    if ((pcb & S_BLOCK) == R_BLOCK)
        return (acr_t1_block){.kind = ACR_T1_R, .number = pcb & R_NUMBER, .code = pcb & 3};
    return (acr_t1_block){.kind = pcb & S_RESPONSE ? ACR_T1_S_RESPONSE : ACR_T1_S_REQUEST,
                          .code = pcb & 3,
                          .value = bytes[LEN] ? bytes[PROLOGUE] : 0};
}

uint8_t acr_t1_parse(const uint8_t *bytes, size_t length, bool crc, acr_t1_block *block)
{
    size_t width = crc ? 2 : 1;
    if (length < PROLOGUE || bytes[LEN] > ACR_T1_MAX_IFS || length != PROLOGUE + bytes[LEN] + width)
        return ACR_T1_OTHER_ERROR;
    if (acr_load_be(bytes + length - width, width) != check_value(bytes, length - width, crc))
        return ACR_T1_CHECK_ERROR;
    *block = block_of(bytes);
    bool sets_ifs = block->kind >= ACR_T1_S_REQUEST && block->code == ACR_T1_IFS;
    if (sets_ifs && (!block->value || block->value > ACR_T1_MAX_IFS))
        return ACR_T1_OTHER_ERROR;
    bool well_formed = !bytes[NAD] && bytes[PCB] == pcb_of(block) && bytes[LEN] == information_length(block);
    return well_formed ? ACR_T1_NO_ERROR : ACR_T1_OTHER_ERROR;
}
