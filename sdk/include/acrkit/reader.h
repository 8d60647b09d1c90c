/** @file What every audio-jack reader can be asked: status, names and settings.
 *
 *  Each call wakes the reader if need be, and returns ACR_OK; ACR_ERR_ARG, with nothing sent; one of the reader's own
 *  errors; ACR_ERR_NO_ANSWER; ACR_ERR_PROTOCOL; ACR_ERR_CANCELLED; ACR_ERR_CLOSED; or an audio error. */
#ifndef ACRKIT_READER_H
#define ACRKIT_READER_H

#include <acrkit/link.h>

ACR_BEGIN_DECLS

#define ACR_DEVICE_ID_SIZE 8
#define ACR_CUSTOM_ID_SIZE 10

/** What a DUKPT swipe carries: a mask of these. */
enum { ACR_TRACK1_ENCRYPTED = 0x01, ACR_TRACK2_ENCRYPTED = 0x02, ACR_TRACK1_MASKED = 0x04, ACR_TRACK2_MASKED = 0x08 };

/** The answer to GetStatus. */
typedef struct acr_reader_status {
    uint8_t battery_level;   /**< 0 is 3.0 V or more, each step is 0.1 V less, and 8 is under 2.3 V. */
    uint8_t sleep_timeout_s; /**< Seconds without traffic after which the reader sleeps; 0 if it does not say. */
} acr_reader_status;

/** Play the wake tone even if the reader is awake, and wait until it answers. Ends its session and card power. */
ACR_API acr_status acr_reader_reset(acr_reader *reader);

/** Put the reader to sleep. One that is known to be asleep is left so. One that has not been heard yet
 *  is woken first, so that ACR_ERR_NO_ANSWER can say that there is none. */
ACR_API acr_status acr_reader_sleep(acr_reader *reader);

/** Read the battery level and the sleep timeout. */
ACR_API acr_status acr_reader_get_status(acr_reader *reader, acr_reader_status *status);

/** Read the firmware's name, trimmed and NUL-terminated; a byte that is not printable ASCII becomes `?`.
 *  ACR_MAX_FRAME bytes always suffice. @return Also ACR_ERR_BUFFER. */
ACR_API acr_status acr_reader_get_firmware(acr_reader *reader, char *text, size_t capacity);

/** Read the ID that the reader's processor was made with. */
ACR_API acr_status acr_reader_get_device_id(acr_reader *reader, uint8_t id[ACR_DEVICE_ID_SIZE]);

/** Read the ID that its owner injected. */
ACR_API acr_status acr_reader_get_custom_id(acr_reader *reader, uint8_t id[ACR_CUSTOM_ID_SIZE]);

/** Read whether swipes are encrypted with DUKPT, and not with the fixed AES key. */
ACR_API acr_status acr_reader_get_dukpt(acr_reader *reader, bool *on);

/** Read which fields a DUKPT swipe carries, as a mask of ACR_TRACK1_ENCRYPTED and its relatives. */
ACR_API acr_status acr_reader_get_track_options(acr_reader *reader, uint32_t *options);

/** Set the sleep timeout, 4 to 20 @p seconds. */
ACR_API acr_status acr_reader_set_sleep_timeout(acr_reader *reader, uint32_t seconds);

/** Send any @p message, which is a type and a payload of up to 300 bytes in all, and get the reader's answer in the
 * same form. A Result is an answer too, whatever its code. The reader is woken if need be. Only queries, settings and
 * card power are sent again when their answer is lost. None of the library's safeguards for cards and keys applies.
 *  Switching card power ends the session of any card handle. Sleep is as acr_reader_sleep(), and gives `82 00`.
 *  @param capacity ACR_MAX_FRAME or more. @return Also ACR_ERR_OUTCOME_UNKNOWN; ACR_ERR_LIMIT; ACR_ERR_BUFFER. */
ACR_API acr_status acr_reader_request(acr_reader *reader, const uint8_t *message, size_t length, uint8_t *answer,
                                      size_t capacity, size_t *answer_length);

ACR_END_DECLS

#endif
