/* Wait for a MIFARE Classic card, load a value block, and take a fare from it. */
#include <acrkit/classic.h>
#include <acrkit/contactless.h>
#include <acrkit/sim.h>
#include <stdio.h>

enum { PURSE_BLOCK = 5, KEY_SLOT = 0, CREDIT = 1000, FARE = 250 };

static acr_status take_fare(acr_card *card, int32_t *balance)
{
    static const uint8_t factory_key[ACR_CLASSIC_KEY_SIZE] = {0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF};
    acr_status status = acr_contactless_wait(card, 10000, 200);
    if (status == ACR_OK)
        status = acr_classic_load_key(card, KEY_SLOT, factory_key);
    if (status == ACR_OK)
        status = acr_classic_authenticate(card, PURSE_BLOCK, ACR_KEY_A, KEY_SLOT);
    if (status == ACR_OK)
        status = acr_classic_store_value(card, PURSE_BLOCK, CREDIT);
    /* After ACR_ERR_OUTCOME_UNKNOWN, read the value before trying again. Any other failure took nothing. */
    return status == ACR_OK ? acr_classic_decrement(card, PURSE_BLOCK, ACR_KEY_A, KEY_SLOT, FARE, balance) : status;
}

int main(void)
{
    acr_sim *sim = NULL;
    acr_reader *reader = NULL;
    acr_card *card = NULL;
    int32_t balance = 0;
    acr_status status = acr_sim_open("acr35,card=classic1k", &sim, NULL);
    if (status == ACR_OK)
        status = acr_sim_connect(sim, NULL, &reader);
    if (status == ACR_OK)
        status = acr_contactless_open(reader, NULL, &card);
    if (status == ACR_OK)
        status = take_fare(card, &balance);
    if (status == ACR_OK)
        printf("Balance: %ld\n", (long)balance);
    else
        fprintf(stderr, "%s\n", acr_strerror(status));
    acr_card_close(card);
    acr_reader_close(reader);
    acr_sim_close(sim);
    return status == ACR_OK && balance == CREDIT - FARE ? 0 : 1;
}
