/* Write to an SLE4442 memory card and read it back, on a virtual ACR32. */
#include <acrkit/contact.h>
#include <acrkit/memory.h>
#include <acrkit/sim.h>
#include <stdio.h>
#include <string.h>

static acr_status write_and_read(acr_card *card)
{
    static const uint8_t code[] = {0xFF, 0xFF, 0xFF}, text[] = "Room 101";
    acr_memory_options options = {.size = sizeof options, .code = code, .code_length = sizeof code};
    acr_memory_result result;
    acr_status status = acr_memory_write(card, ACR_KIND_SLE4442, 32, text, sizeof text, &options, &result);
    printf("%zu bytes written and verified; %d tries left\n", result.done, result.tries_left);
    if (status != ACR_OK)
        return status;

    uint8_t found[sizeof text];
    status = acr_memory_read(card, ACR_KIND_SLE4442, 32, found, sizeof found, NULL, NULL);
    return status == ACR_OK && memcmp(found, text, sizeof text) != 0 ? ACR_ERR_READ_BACK : status;
}

int main(void)
{
    acr_sim *sim = NULL;
    acr_reader *reader = NULL;
    acr_card *card = NULL;
    acr_status status = acr_sim_open("acr32,card=sle4442", &sim, NULL);
    if (status == ACR_OK)
        status = acr_sim_connect(sim, NULL, &reader);
    if (status == ACR_OK)
        status = acr_contact_open(reader, NULL, &card);
    if (status == ACR_OK)
        status = write_and_read(card);
    if (status != ACR_OK)
        fprintf(stderr, "%s\n", acr_strerror(status));
    acr_card_close(card);
    acr_reader_close(reader);
    acr_sim_close(sim);
    return status != ACR_OK;
}
