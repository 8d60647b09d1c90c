/* The catalogue of virtual contact memory cards. */
#include "sdk/sim/cards/contact/memory_card.h"

/* A card has `bytes` of memory, and stores `extra` more after it. The other arguments are fields of its acr_chip. */
#define CARD(card_name, bytes, extra, ...)                                                                             \
    &(const acr_sim_card_kind)                                                                                         \
    {                                                                                                                  \
        .name = (card_name), .interface = ACR_SIM_MEMORY, .variant = &(const acr_chip){.size = (bytes), __VA_ARGS__},  \
        .stored_size = (bytes) + (extra), .session_size = sizeof(acr_chip_session), .format = acr_chip_format,         \
        .reset = acr_chip_reset, .transmit = acr_chip_transmit                                                         \
    }

const acr_sim_card_kind *const acr_sim_memory_cards[] = {
    CARD("at24c01", 128, 0, .family = &acr_chip_i2c, .type = 1, .model = 8),
    CARD("at24c02", 256, 0, .family = &acr_chip_i2c, .type = 1, .model = 8),
    CARD("at24c04", 512, 0, .family = &acr_chip_i2c, .type = 1, .model = 16),
    CARD("at24c08", 1024, 0, .family = &acr_chip_i2c, .type = 1, .model = 16),
    CARD("at24c16", 2048, 0, .family = &acr_chip_i2c, .type = 1, .model = 16),
    CARD("at24c32", 4096, 0, .family = &acr_chip_i2c, .type = 2, .model = 32),
    CARD("at24c64", 8192, 0, .family = &acr_chip_i2c, .type = 2, .model = 32),
    CARD("at24c128", 16384, 0, .family = &acr_chip_i2c, .type = 2, .model = 64),
    CARD("at24c256", 32768, 0, .family = &acr_chip_i2c, .type = 2, .model = 64),
    CARD("at24c512", 65536, 0, .family = &acr_chip_i2c, .type = 2, .model = 128),
    CARD("at24c1024", 131072, 0, .family = &acr_chip_i2c, .type = 2, .model = 256),
    CARD("at88sc153", 256, 1, .family = &acr_chip_at88sc, .type = 3, .header_at = 192),
    CARD("at88sc1608", 2176, 1, .family = &acr_chip_at88sc, .type = 4, .header_at = 2048),
    CARD("at88sc101", 190, 0, .family = &acr_chip_at88sc10x, .type = 9),
    CARD("at88sc102", 196, 0, .family = &acr_chip_at88sc10x, .type = 9, .model = 1),
    CARD("at88sc1003", 200, 0, .family = &acr_chip_at88sc10x, .type = 9, .model = 2),
    CARD("sle4418", 1024, 128, .family = &acr_chip_sle4428, .type = 5, .model = false),
    CARD("sle4428", 1024, 128, .family = &acr_chip_sle4428, .type = 5, .model = true),
    CARD("sle5518", 1024, 128, .family = &acr_chip_sle4428, .type = 5, .model = false),
    CARD("sle5528", 1024, 128, .family = &acr_chip_sle4428, .type = 5, .model = true),
    CARD("sle4432", 256, 8, .family = &acr_chip_sle4442, .type = 6, .model = false),
    CARD("sle4442", 256, 8, .family = &acr_chip_sle4442, .type = 6, .model = true),
    CARD("sle5532", 256, 8, .family = &acr_chip_sle4442, .type = 6, .model = false),
    CARD("sle5542", 256, 8, .family = &acr_chip_sle4442, .type = 6, .model = true),
    CARD("sle4406", 16, 0, .family = &acr_chip_sle4436, .type = 7),
    CARD("sle4436", 48, 0, .family = &acr_chip_sle4436, .type = 7, .model = 1),
    CARD("sle4436-blank", 48, 0, .family = &acr_chip_sle4436, .type = 7, .model = 3),
    CARD("sle5536", 48, 0, .family = &acr_chip_sle4436, .type = 7, .model = 2),
    CARD("sle6636", 48, 0, .family = &acr_chip_sle4436, .type = 7, .model = 2),
    CARD("sle4404", 52, 0, .family = &acr_chip_sle4404, .type = 8),
    NULL,
};
