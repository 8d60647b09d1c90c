/* Reading the JSON dumps of Proxmark and Metrodroid, through cJSON. */
#ifndef ACR_CLI_JSON_READER_H
#define ACR_CLI_JSON_READER_H

#include "sdk/cli/formats/card_image.h"
#include "sdk/support/text.h"

/* Proxmark's dump of a Classic 4K has about 40 KB. */
enum { ACR_MAX_JSON_FILE = 1 << 20 };

/* Whether `text`, of which no line has been taken, starts as a JSON object does. */
bool acr_json_starts(const acr_text *text);

/* Parses all of such a text into an empty image, and leaves the text unfit for other use.
 * ACR_ERR_FORMAT; ACR_ERR_LIMIT; ACR_ERR_UNSUPPORTED in a build without cJSON. */
acr_status acr_json_parse(acr_text *text, acr_image *image, acr_detail *detail);

#endif
