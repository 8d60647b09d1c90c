/* Every decision of the iOS audio driver. What needs Apple's SDK is behind acr_ios_system, in remote_io.m. */
#ifndef ACR_IOS_DRIVER_H
#define ACR_IOS_DRIVER_H

#include <stdatomic.h>

#include <acrkit/ios.h>

enum { ACR_IOS_TICK_MS = 250 };

/* One end of the route. Several ports at once count as elsewhere. */
typedef enum acr_ios_port { ACR_IOS_ELSEWHERE, ACR_IOS_JACK, ACR_IOS_USB } acr_ios_port;

/* The active audio session, as it is now. */
typedef struct acr_ios_session {
    bool configured; /* it still has our category and mode */
    acr_ios_port output, input;
    long output_channels;
    double sample_rate;
    float volume;
} acr_ios_session;

typedef struct acr_ios_system {
    void *context;
    bool (*may_record)(void *context);
    bool (*activate)(void *context, uint32_t sample_rate);
    void (*deactivate)(void *context);
    acr_ios_session (*describe)(void *context);
    /* Builds and starts a unit that calls acr_ios_driver_capture() and _render(). After a failure, stop follows. */
    bool (*start)(void *context, uint32_t sample_rate);
    /* Disposes of the unit. No audio call runs afterwards. */
    void (*stop)(void *context);
    /* Note the app's own category and mode, and put them back. Called around the life of all readers together. */
    void (*save_app_session)(void *context);
    void (*restore_app_session)(void *context);
    /* Called by acr_reader_close(). Must see to acr_ios_driver_finish(). */
    void (*close)(void *context);
} acr_ios_system;

typedef enum acr_ios_event {
    ACR_IOS_ROUTE_CHANGED,
    ACR_IOS_PLUGGED_IN,
    ACR_IOS_INTERRUPTION_BEGAN,
    ACR_IOS_INTERRUPTION_ENDED,
    ACR_IOS_ENTERED_BACKGROUND,
    ACR_IOS_BECAME_ACTIVE,
    ACR_IOS_MEDIA_RESET
} acr_ios_event;

typedef struct acr_ios_driver {
    acr_ios_system system;
    acr_reader *reader; /* NULL once finished */
    uint32_t sample_rate;
    float min_volume;
    bool permitted, interrupted, in_background;
    bool active, running;
    unsigned idle_ticks;
    atomic_uint holds;
    atomic_bool captured, rendered; /* since the last tick that saw both */
} acr_ios_driver;

/* Opens the reader. The audio session is not changed before the first tick. */
acr_status acr_ios_driver_open(acr_ios_driver *self, const acr_ios_system *system, const acr_reader_options *options,
                               const acr_ios_options *audio, acr_reader **reader);

/* From any thread, the moment an event is known: silences the output until acr_ios_driver_handle() has had it. */
void acr_ios_driver_hold(acr_ios_driver *self);

/* These three run one at a time. After _finish the others do nothing. */
void acr_ios_driver_handle(acr_ios_driver *self, acr_ios_event event);
void acr_ios_driver_tick(acr_ios_driver *self);
void acr_ios_driver_finish(acr_ios_driver *self);

/* On the audio threads. */
void acr_ios_driver_capture(acr_ios_driver *self, const float *microphone, size_t frames);
void acr_ios_driver_render(acr_ios_driver *self, float *stereo, size_t frames);

#endif
