/* Drives a DESFire with libfreefare, as `freefare_desfire make|check`, in each way of authenticating.
 * `make` builds three applications with keys that are not zeros, and fills their files.
 * `check` reads such a card, whoever made it, and prints a line for each way. */
#include <freefare.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MUST(call) must((call) >= 0, #call)

enum { SIZE = 100, FIRST_VALUE = 1000, DEBIT = 30, MODES = 3, VALUE_FILES = 4, USUAL_SETTINGS = 0x0F };

typedef struct way {
    const char *name;
    uint32_t aid;
    uint8_t cipher;
    int (*authenticate)(MifareTag tag, uint8_t number, MifareDESFireKey key);
} way;

static const way ways[] = {
    {.name = "legacy", .aid = 0x10, .cipher = APPLICATION_CRYPTO_DES, .authenticate = mifare_desfire_authenticate},
    {.name = "ISO", .aid = 0x20, .cipher = APPLICATION_CRYPTO_3K3DES, .authenticate = mifare_desfire_authenticate_iso},
    {.name = "AES", .aid = 0x30, .cipher = APPLICATION_CRYPTO_AES, .authenticate = mifare_desfire_authenticate_aes},
    {.name = "ISO", .aid = 0x10, .cipher = APPLICATION_CRYPTO_DES, .authenticate = mifare_desfire_authenticate_iso},
};
static const uint8_t modes[MODES] = {MDCM_PLAIN, MDCM_MACED, MDCM_ENCIPHERED};

static MifareTag tag;
static const way *current = ways;

static void must(bool ok, const char *what)
{
    if (ok)
        return;
    fprintf(stderr, "%s, application %02X: %s: %s\n", current->name, (unsigned)current->aid, what,
            tag ? freefare_strerror(tag) : "no card");
    exit(1);
}

static void count_up(uint8_t *bytes, size_t length, unsigned first)
{
    for (size_t i = 0; i < length; i++)
        bytes[i] = (uint8_t)(first + i);
}

/* Key 0 counts up from 00, and key 1 from 10. A negative number gives the zeros of a new application. */
static MifareDESFireKey key_of(int number)
{
    uint8_t bytes[24] = {0};
    if (number >= 0)
        count_up(bytes, sizeof bytes, 0x10 * (unsigned)number);
    if (current->cipher == APPLICATION_CRYPTO_AES)
        return mifare_desfire_aes_key_new(bytes);
    if (current->cipher == APPLICATION_CRYPTO_3K3DES)
        return mifare_desfire_3k3des_key_new_with_version(bytes);
    return number < 0 ? mifare_desfire_des_key_new(bytes) : mifare_desfire_3des_key_new_with_version(bytes);
}

static void make_files(uint8_t mode_index)
{
    uint8_t file = 1 + mode_index, value_file = VALUE_FILES + mode_index, mode = modes[mode_index], data[SIZE];
    count_up(data, sizeof data, 0x80 + file);
    MUST(mifare_desfire_create_std_data_file(tag, file, mode, MDAR(1, 1, 1, 0), SIZE));
    MUST(mifare_desfire_write_data_ex(tag, file, 0, SIZE, data, mode));
    MUST(mifare_desfire_create_value_file(tag, value_file, mode, MDAR(1, 1, 1, 0), 0, 5000, FIRST_VALUE, 0));
    MUST(mifare_desfire_debit_ex(tag, value_file, DEBIT, mode));
    MUST(mifare_desfire_commit_transaction(tag));
}

static void make(void)
{
    MifareDESFireAID aid = mifare_desfire_aid_new(current->aid);
    MUST(mifare_desfire_select_application(tag, NULL));
    MUST(mifare_desfire_create_application(tag, aid, USUAL_SETTINGS, 2 | current->cipher));
    MUST(mifare_desfire_select_application(tag, aid));
    MUST(current->authenticate(tag, 0, key_of(-1)));
    MUST(mifare_desfire_change_key(tag, 1, key_of(1), key_of(-1)));
    MUST(mifare_desfire_change_key(tag, 0, key_of(0), NULL));
    MUST(current->authenticate(tag, 1, key_of(1)));
    for (int i = 0; i < MODES; i++)
        make_files((uint8_t)i);
}

static void check_files(uint8_t mode_index)
{
    uint8_t file = 1 + mode_index, mode = modes[mode_index], right[SIZE], data[2 * SIZE]; /* it also stores the MAC */
    int32_t value = 0;
    count_up(right, sizeof right, 0x80 + file);
    must(mifare_desfire_read_data_ex(tag, file, 0, SIZE, data, mode) == SIZE, "read");
    must(memcmp(data, right, SIZE) == 0, "compare");
    must(mifare_desfire_read_data_ex(tag, file, 90, 0, data, mode) == SIZE - 90, "read to the end");
    must(memcmp(data, right + 90, SIZE - 90) == 0, "compare the end");
    MUST(mifare_desfire_get_value_ex(tag, VALUE_FILES + mode_index, &value, mode));
    must(value == FIRST_VALUE - DEBIT, "compare the value");
}

static void check(void)
{
    MUST(mifare_desfire_select_application(tag, mifare_desfire_aid_new(current->aid)));
    must(current->authenticate(tag, 1, key_of(0)) < 0, "a wrong key must fail");
    MUST(current->authenticate(tag, 0, key_of(0)));
    MUST(current->authenticate(tag, 1, key_of(1)));
    for (int i = 0; i < MODES; i++)
        check_files((uint8_t)i);
    printf("%s authentication, application %06X: %d files are right\n", current->name, (unsigned)current->aid,
           2 * MODES);
}

int main(int argc, char **argv)
{
    bool making = argc > 1 && strcmp(argv[1], "make") == 0;
    nfc_context *context;
    nfc_init(&context);
    MifareTag *tags = freefare_get_tags(nfc_open(context, NULL));
    must(tags && tags[0] && freefare_get_tag_type(tags[0]) == DESFIRE, "find a DESFire");
    tag = tags[0];
    MUST(mifare_desfire_connect(tag));
    /* The last way shares its application with the first. */
    for (; current < ways + sizeof ways / sizeof *ways - making; current++)
        (making ? make : check)();
    freefare_free_tags(tags);
    return 0;
}
