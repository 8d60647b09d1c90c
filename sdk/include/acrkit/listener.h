/** @file Events for apps that cannot block. A thread of the library keeps the reader awake and ready for a swipe,
 * through unplugging and other trouble, and hands events to a callback or signals them on a descriptor.
 *
 *  Commands can be used meanwhile, and acr_reader_cancel() does not disturb the listener. It adds events of the kind
 *  ACR_EVENT_LINK. It holds a virtual reader or pipe to real time. */
#ifndef ACRKIT_LISTENER_H
#define ACRKIT_LISTENER_H

#include <acrkit/link.h>

ACR_BEGIN_DECLS

/** Where events go. Both callbacks are optional, and run on the listener's thread. */
typedef struct acr_listener_options {
    size_t size;
    void *context;
    /** Gets each event, which is wiped when it returns. It may make any call on the reader but acr_reader_close().
     *  The reader is not kept awake meanwhile. Without it, take events with acr_reader_next_event(). */
    void (*on_event)(void *context, const acr_event *event);
    /** The last use of `context`, once the listener has been stopped or replaced, or the reader shut down.
     *  It may close the reader, and may still be running when acr_reader_close() returns on another thread. */
    void (*on_stop)(void *context);
} acr_listener_options;

/** Start a listener in place of any earlier one, and return at once. @return ACR_OK; ACR_ERR_CLOSED; ACR_ERR_ARG;
 *  ACR_ERR_MEMORY. After a failure the earlier listener carries on, and neither callback is called. */
ACR_API acr_status acr_reader_start_listening(acr_reader *reader, const acr_listener_options *options);

/** Stop the listener and return at once, even in the middle of a wake. An event that it had already taken is still
 *  delivered; later ones wait in the queue. acr_reader_close() also stops it, and waits until `on_event` is done. */
ACR_API void acr_reader_stop_listening(acr_reader *reader);

/** Get a descriptor for poll() or an event loop. While a listener runs, it is readable whenever an event waits: then
 *  call acr_reader_next_event() with a timeout of 0. The reader owns it, so neither read nor close it.
 *  @return ACR_OK; ACR_ERR_IO; ACR_ERR_ARG; ACR_ERR_UNSUPPORTED on Windows. */
ACR_API acr_status acr_reader_event_descriptor(acr_reader *reader, int *descriptor);

ACR_END_DECLS

#endif
