/* The catalogue of virtual contact memory cards. */
#include "sdk/sim/cards/contact/memory_card.h"

/* `extra` bytes are stored after the memory. */
#define CARD(card_name, chip_family, chip_type, bytes, extra, header, chip_model)                                      \
    &(const acr_sim_card_kind)                                                                                         \
    {                                                                                                                  \
        .name = (card_name), .interface = ACR_SIM_MEMORY,                                                              \
        .variant = &(const acr_chip){&(chip_family), (chip_type), (bytes), (header), (chip_model)},                    \
        .stored_size = (bytes) + (extra), .session_size = sizeof(acr_chip_session), .format = acr_chip_format,         \
        .reset = acr_chip_reset, .transmit = acr_chip_transmit                                                         \
    }

const acr_sim_card_kind *const acr_sim_memory_cards[] = {
    CARD("at24c01", acr_chip_i2c, 1, 128, 0, 0, 8),
    CARD("at24c02", acr_chip_i2c, 1, 256, 0, 0, 8),
    CARD("at24c04", acr_chip_i2c, 1, 512, 0, 0, 16),
    CARD("at24c08", acr_chip_i2c, 1, 1024, 0, 0, 16),
    CARD("at24c16", acr_chip_i2c, 1, 2048, 0, 0, 16),
    CARD("at24c32", acr_chip_i2c, 2, 4096, 0, 0, 32),
    CARD("at24c64", acr_chip_i2c, 2, 8192, 0, 0, 32),
    CARD("at24c128", acr_chip_i2c, 2, 16384, 0, 0, 64),
    CARD("at24c256", acr_chip_i2c, 2, 32768, 0, 0, 64),
    CARD("at24c512", acr_chip_i2c, 2, 65536, 0, 0, 128),
    CARD("at24c1024", acr_chip_i2c, 2, 131072, 0, 0, 256),
    CARD("at88sc153", acr_chip_at88sc, 3, 256, 1, 192, 0),
    CARD("at88sc1608", acr_chip_at88sc, 4, 2176, 1, 2048, 0),
    CARD("at88sc101", acr_chip_at88sc10x, 9, 190, 0, 0, 0),
    CARD("at88sc102", acr_chip_at88sc10x, 9, 196, 0, 0, 1),
    CARD("at88sc1003", acr_chip_at88sc10x, 9, 200, 0, 0, 2),
    CARD("sle4418", acr_chip_sle4428, 5, 1024, 128, 0, false),
    CARD("sle4428", acr_chip_sle4428, 5, 1024, 128, 0, true),
    CARD("sle5518", acr_chip_sle4428, 5, 1024, 128, 0, false),
    CARD("sle5528", acr_chip_sle4428, 5, 1024, 128, 0, true),
    CARD("sle4432", acr_chip_sle4442, 6, 256, 8, 0, false),
    CARD("sle4442", acr_chip_sle4442, 6, 256, 8, 0, true),
    CARD("sle5532", acr_chip_sle4442, 6, 256, 8, 0, false),
    CARD("sle5542", acr_chip_sle4442, 6, 256, 8, 0, true),
    CARD("sle4406", acr_chip_sle4436, 7, 16, 0, 0, 0),
    CARD("sle4436", acr_chip_sle4436, 7, 48, 0, 0, 1),
    CARD("sle4436-blank", acr_chip_sle4436, 7, 48, 0, 0, 3),
    CARD("sle5536", acr_chip_sle4436, 7, 48, 0, 0, 2),
    CARD("sle6636", acr_chip_sle4436, 7, 48, 0, 0, 2),
    CARD("sle4404", acr_chip_sle4404, 8, 52, 0, 0, 0),
    NULL,
};
