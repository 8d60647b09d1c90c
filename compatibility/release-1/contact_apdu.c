/* Verifies a PIN and debits a purse on a contact card: over the audio jack, and then with the same code over USB. */
#include <acrkit/contact.h>
#include <acrkit/sim_usb.h>
#include <stdio.h>

static acr_status send_apdu(acr_card *card, const uint8_t *command, size_t length, uint8_t response[258])
{
    size_t response_length;
    acr_status status = acr_card_transmit(card, command, length, response, 258, &response_length);
    return status == ACR_OK && acr_card_sw(card) != 0x9000 ? ACR_ERR_CARD : status;
}

static acr_status pay(acr_card *card)
{
    static const uint8_t verify[] = {0x00, 0x20, 0x00, 0x00, 4, '1', '2', '3', '4'};
    static const uint8_t debit[] = {0x80, 0x54, 0x00, 0x00, 4, 0, 0, 0, 250, 0};
    uint8_t response[258];
    acr_status status = acr_contact_wait(card, true, 5000);
    if (status == ACR_OK)
        status = acr_card_power_on(card);
    if (status == ACR_OK)
        status = send_apdu(card, verify, sizeof verify, response);
    if (status == ACR_OK) /* after ACR_ERR_OUTCOME_UNKNOWN, read the balance: do not send the debit again */
        status = send_apdu(card, debit, sizeof debit, response);
    if (status != ACR_OK)
        return status;
    unsigned long balance = 0;
    for (int i = 0; i < 4; i++)
        balance = balance << 8 | response[i];
    printf("The balance is %lu\n", balance);
    return balance == 1000000 - 250 ? acr_card_power_off(card) : ACR_ERR_READ_BACK;
}

/* With hardware, the card comes from acr_contact_open() on your own reader, acr_usb_open() or acr_pcsc_open(). */
static acr_status pay_on(const char *spec)
{
    acr_sim *sim;
    acr_reader *reader = NULL;
    acr_card *card = NULL;
    acr_status status = acr_sim_open(spec, &sim, NULL);
    if (status == ACR_OK)
        status = acr_sim_is_usb(sim) ? acr_sim_usb_connect(sim, NULL, &card) : acr_sim_connect(sim, NULL, &reader);
    if (reader)
        status = acr_contact_open(reader, NULL, &card);
    if (status == ACR_OK)
        status = pay(card);
    if (status != ACR_OK)
        fprintf(stderr, "%s: %s\n", spec, acr_strerror(status));
    acr_card_close(card);
    acr_reader_close(reader);
    acr_sim_close(sim);
    return status;
}

int main(void)
{
    return pay_on("acr32,card=mcu-t0") != ACR_OK || pay_on("acr39,card=mcu-t1") != ACR_OK;
}
