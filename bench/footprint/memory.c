/* Measures a reader at work: provisioned, swiped, diagnosed, and with a card read in its slot.
 * Both figures are upper bounds. The heap counts every allocation as if none were freed, and the stack includes the
 * audio path and the virtual reader, which lock step runs on the same thread. */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <acrkit/contact.h>
#include <acrkit/contactless.h>
#include <acrkit/doctor.h>
#include <acrkit/memory.h>
#include <acrkit/provision.h>
#include <acrkit/sim.h>
#include <acrkit/swipe.h>

enum { STACK_SIZE = 1 << 20, PAINT = 0xA5 };

typedef struct session {
    const char *spec;
    acr_kind kind;
    acr_sim *sim;
} session;

static size_t allocated;

/* The linker's --wrap chooses these names. An allocator that is wrapped but missing here fails the link. */
/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
void *__real_malloc(size_t size), *__real_calloc(size_t count, size_t size), *__real_realloc(void *old, size_t size);
void *__wrap_malloc(size_t size), *__wrap_calloc(size_t count, size_t size), *__wrap_realloc(void *old, size_t size);
int __real_posix_memalign(void **memory, size_t alignment, size_t size);
int __wrap_posix_memalign(void **memory, size_t alignment, size_t size);

void *__wrap_malloc(size_t size)
{
    allocated += size;
    return __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size)
{
    allocated += count * size;
    return __real_calloc(count, size);
}

void *__wrap_realloc(void *old, size_t size)
{
    allocated += size;
    return __real_realloc(old, size);
}

int __wrap_posix_memalign(void **memory, size_t alignment, size_t size)
{
    allocated += size;
    return __real_posix_memalign(memory, alignment, size);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static void check(acr_status status)
{
    if (status != ACR_OK) {
        fprintf(stderr, "%s\n", acr_strerror(status));
        exit(EXIT_FAILURE);
    }
}

static void provision_and_swipe(acr_sim *sim, acr_reader *reader)
{
    static const uint8_t master_key[ACR_KEY_SIZE], bdk[ACR_KEY_SIZE] = {1, 2, 3}, ksn[ACR_KSN_SIZE] = {0xFF, 0xFF, 1};
    const acr_provision_options keys = {
        .size = sizeof keys, .master_key = master_key, .bdk = bdk, .ksn = ksn, .dukpt = ACR_SWITCH_ON};
    acr_event event;
    acr_swipe swipe;
    check(acr_reader_provision(reader, &keys, NULL, NULL));
    check(acr_sim_swipe(sim, ACR_SIM_TRACK1, ACR_SIM_TRACK2));
    check(acr_reader_wait_swipe(reader, 5000, &event));
    check(acr_swipe_decrypt(event.frame, event.frame_length,
                            &(acr_swipe_options){sizeof(acr_swipe_options), .bdk = bdk}, &swipe));
}

static void read_card(acr_reader *reader, acr_kind kind)
{
    acr_card *card;
    uint8_t data[48];
    check(acr_kind_slot(kind) == ACR_SLOT_CONTACT ? acr_contact_open(reader, NULL, &card)
                                                  : acr_contactless_open(reader, NULL, &card));
    check(acr_memory_read(card, kind, 0, data, sizeof data, NULL, NULL));
    acr_card_close(card);
}

static void *work(void *context)
{
    const session *self = context;
    acr_reader *reader;
    acr_diagnosis diagnosis;
    check(acr_sim_connect(self->sim, NULL, &reader));
    provision_and_swipe(self->sim, reader);
    check(acr_reader_diagnose(reader, &diagnosis));
    read_card(reader, self->kind);
    acr_reader_close(reader);
    return NULL;
}

static size_t stack_used_by(session *self)
{
    static _Alignas(4096) uint8_t stack[STACK_SIZE];
    pthread_attr_t attributes;
    pthread_t thread;
    memset(stack, PAINT, sizeof stack);
    if (pthread_attr_init(&attributes) || pthread_attr_setstack(&attributes, stack, sizeof stack) ||
        pthread_create(&thread, &attributes, work, self) || pthread_join(thread, NULL))
        check(ACR_ERR_MEMORY);
    pthread_attr_destroy(&attributes);
    size_t untouched = 0;
    while (stack[untouched] == PAINT)
        untouched++;
    return sizeof stack - untouched;
}

int main(void)
{
    session sessions[] = {{"acr32,card=sle4442,sample-rate=48000", ACR_KIND_SLE4442, NULL},
                          {"acr35,card=ultralight,sample-rate=192000", ACR_KIND_ULTRALIGHT, NULL}};
    size_t most_heap = 0, most_stack = 0;
    for (session *self = sessions; self < sessions + sizeof sessions / sizeof *sessions; self++) {
        check(acr_sim_open(self->spec, &self->sim, NULL));
        allocated = 0;
        size_t stack = stack_used_by(self);
        most_stack = stack > most_stack ? stack : most_stack;
        most_heap = allocated > most_heap ? allocated : most_heap;
        acr_sim_close(self->sim);
    }
    printf("heap %zu stack %zu\n", most_heap, most_stack);
    return EXIT_SUCCESS;
}
