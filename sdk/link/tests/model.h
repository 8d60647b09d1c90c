/* A reader and its audio path, modelled frame by frame behind the modem. It leaps over the time in which nothing
 * happens, so that a test can play out hundreds of thousands of conversations. */
#ifndef ACR_TEST_MODEL_H
#define ACR_TEST_MODEL_H

#include "sdk/link/exchange.h"

typedef enum acr_mishap {
    ACR_MISHAP_NONE,
    ACR_MISHAP_REQUEST_LOST,
    ACR_MISHAP_REQUEST_DAMAGED,
    ACR_MISHAP_ANSWER_LOST,
    ACR_MISHAP_ANSWER_DAMAGED,
    ACR_MISHAP_ANSWER_LATE,
    ACR_MISHAP_DOUBLED,
    ACR_MISHAP_DOUBLED_LATER, /* the copy comes just when the next answer is due */
    ACR_MISHAP_STRAY_BAD_START,
    ACR_MISHAP_STRAY_BAD_CHECKSUM,
    ACR_MISHAP_STRAY_SUCCESS,
    ACR_MISHAP_STRAY_DUKPT_SPENT,
    ACR_MISHAP_SWIPE,
    ACR_MISHAP_SLEEP,
    ACR_MISHAP_CANCEL,
    ACR_MISHAP_INTERRUPTION,
    ACR_MISHAPS
} acr_mishap;

enum { ACR_MODEL_REQUESTS = 16, ACR_MODEL_QUEUE = 64 };

typedef struct acr_model {
    /* A step is a frame from the phone, probes included. The first is step 0. */
    struct {
        acr_mishap mishap;
        int step;
    } faults[2];
    uint32_t (*latency_ms)(const struct acr_model *model); /* at this step */
    uint32_t parameter;                                    /* for that function */

    acr_reader *reader;
    int step;
    unsigned runs[ACR_MODEL_REQUESTS]; /* how often each request was carried out */
    unsigned swipes;                   /* that reached the phone */

    bool asleep, order_seen;
    uint64_t free_ms, arrived_ms; /* when the reader has sent all its frames, and when the phone has heard them */
    acr_message copy;             /* to go out before the next answer */
    struct acr_model_frame {
        uint8_t message[3];
        size_t length;
        bool damaged;
        uint64_t sent_ms, start_ms, end_ms;
    } queue[ACR_MODEL_QUEUE];
    unsigned put, taken;
} acr_model;

/* Opens `model->reader`, and gets it in step before step 0. The model takes a request to be its type, its
 * number, and the payload of the answer to give: one byte for SetAesKey, which a Result answers, and two otherwise. */
void acr_model_open(acr_model *model);

#endif
