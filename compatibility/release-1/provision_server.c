/* Key injection as two processes: a server that holds the keys, and a phone that holds the reader.
 * A socket pair stands in for the network; use TLS there, and authenticate the phone. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <acrkit/provision.h>
#include <acrkit/sim.h>

/* Each message goes with a byte that gives its length. */
static bool send_message(int peer, const uint8_t *message, size_t length)
{
    const uint8_t header = (uint8_t)length;
    return write(peer, &header, 1) == 1 && write(peer, message, length) == (ssize_t)length;
}

/* Returns the length, or 0 once the peer has gone. */
static size_t receive_message(int peer, uint8_t message[ACR_MAX_PROVISION_MESSAGE])
{
    uint8_t length;
    if (read(peer, &length, 1) != 1 || length > ACR_MAX_PROVISION_MESSAGE)
        return 0;
    return recv(peer, message, length, MSG_WAITALL) == length ? length : 0;
}

static acr_status be_the_phone(int server)
{
    acr_sim *sim;
    acr_reader *reader = NULL;
    acr_status status = acr_sim_open("acr31", &sim, NULL);
    if (status == ACR_OK)
        status = acr_sim_connect(sim, NULL, &reader);

    uint8_t message[ACR_MAX_PROVISION_MESSAGE];
    for (size_t length; status == ACR_OK && (length = receive_message(server, message)) > 0;) {
        status = acr_reader_relay(reader, message, length, message, sizeof message, &length);
        if (status == ACR_OK && !send_message(server, message, length))
            status = ACR_ERR_IO;
    }
    acr_reader_close(reader);
    acr_sim_close(sim);
    return status;
}

static void print_report(const acr_provision *run)
{
    static const char *const outcomes[] = {"not asked", "not done", "done", "unknown"};
    static const char *const keys[] = {"unknown: keep both", "the old one", "the new one", "neither"};
    acr_provision_report report;
    if (acr_provision_get_report(run, &report) == ACR_OK)
        printf("DUKPT key: %s\nDUKPT on: %s\nMaster key: %s\n", outcomes[report.dukpt_key], outcomes[report.dukpt],
               keys[report.master_key_held]);
}

static acr_status be_the_server(int phone)
{
    /* A real server takes its keys from a key store, and gives each reader a KSN and a master key of its own. */
    static const uint8_t factory_master_key[ACR_KEY_SIZE] = {0};
    static const uint8_t ksn[ACR_KSN_SIZE] = {0xFF, 0xFF, 0x98, 0x76, 0x54, 0x32, 0x10, 0xE0, 0x00, 0x00};
    const acr_provision_options options = {.size = sizeof options,
                                           .master_key = factory_master_key,
                                           .new_master_key = (const uint8_t *)"an example key 1",
                                           .bdk = (const uint8_t *)"an example key 2",
                                           .ksn = ksn,
                                           .dukpt = ACR_SWITCH_ON};
    acr_provision *run;
    acr_status status = acr_provision_open(&options, &run, NULL);
    if (status != ACR_OK)
        return status;

    uint8_t message[ACR_MAX_PROVISION_MESSAGE];
    size_t length = 0;
    while ((status = acr_provision_next(run, message, length, message, sizeof message, &length)) == ACR_OK && length)
        length = send_message(phone, message, length) ? receive_message(phone, message) : 0;
    print_report(run);
    acr_provision_close(run);
    return status;
}

int main(void)
{
    int ends[2];
    signal(SIGPIPE, SIG_IGN);
    pid_t phone = socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0 ? fork() : -1;
    if (phone < 0) {
        perror("Cannot start the phone");
        return EXIT_FAILURE;
    }
    close(ends[phone ? 1 : 0]);
    int peer = ends[phone ? 0 : 1], phone_result = 0;
    acr_status status = phone ? be_the_server(peer) : be_the_phone(peer);
    close(peer);
    if (status != ACR_OK)
        fprintf(stderr, "%s: %s\n", phone ? "Server" : "Phone", acr_strerror(status));
    if (phone)
        waitpid(phone, &phone_result, 0);
    return status == ACR_OK && phone_result == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
