/* A DESFire's version, applications and files, for `card info` and `desfire info`. */
#ifndef ACR_CLI_DESFIRE_SURVEY_H
#define ACR_CLI_DESFIRE_SURVEY_H

#include <acrkit/desfire.h>

#include "sdk/cli/console/output.h"

typedef struct acr_cli_desfire_application {
    uint32_t aid;
    bool open; /* it has shown its keys and files */
    acr_desfire_key_settings keys;
    size_t file_count;
    uint8_t numbers[ACR_DESFIRE_MAX_FILES];
    acr_desfire_file files[ACR_DESFIRE_MAX_FILES];
} acr_cli_desfire_application;

/* Starts as zeros. */
typedef struct acr_cli_desfire_survey {
    bool is_desfire;
    uint8_t version[ACR_DESFIRE_VERSION_SIZE];
    acr_cli_desfire_application *applications; /* NULL if the card hides them */
    size_t count;
} acr_cli_desfire_survey;

/* Asks everything that the card will tell, starting at the card's own level. Another kind of card is no failure. */
acr_status acr_cli_survey_desfire(acr_card *card, acr_cli_desfire_survey *survey);

/* Asks only about the application that is selected. */
acr_status acr_cli_survey_desfire_application(acr_card *card, uint32_t aid, acr_cli_desfire_survey *survey);

/* Adds to the open record. */
void acr_cli_show_desfire(acr_out *out, const acr_cli_desfire_survey *survey);

void acr_cli_free_desfire_survey(acr_cli_desfire_survey *survey);

/* As six hex digits. */
void acr_cli_show_aid(acr_out *out, uint32_t aid);

#endif
