#include "sdk/cli/explain/keys.h"

#include "sdk/cli/console/values.h"

int acr_cli_key(const acr_cli *cli, const char *name, uint8_t room[ACR_KEY_SIZE], const uint8_t **key)
{
    *key = acr_cli_has(cli, name) ? room : NULL;
    return acr_cli_hex(cli, name, ACR_KEY_SIZE, ACR_KEY_SIZE, room, NULL);
}

void acr_cli_show_kcv(acr_out *out, const char *name, acr_cipher cipher, const uint8_t key[ACR_KEY_SIZE])
{
    uint8_t kcv[ACR_KCV_SIZE];
    if (acr_key_check_value(cipher, key, kcv) == ACR_OK)
        acr_out_hex(out, name, kcv, sizeof kcv);
}
