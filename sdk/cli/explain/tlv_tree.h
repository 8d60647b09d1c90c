/* A response as a tree of named BER-TLV objects. */
#ifndef ACR_CLI_TLV_TREE_H
#define ACR_CLI_TLV_TREE_H

#include "sdk/cli/console/output.h"

/* Adds the tree to the open record, and where and why parsing stopped, if it did. Values are shown from `hex`, which
 * is `data` as hex digits, so whatever has been masked there stays masked. */
void acr_cli_show_tlv(acr_out *out, const uint8_t *data, size_t length, const char *hex);

#endif
