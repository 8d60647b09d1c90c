#include "bindings/ios/driver.h"

#include <pthread.h>
#include <string.h>

#include "sdk/base/options.h"

enum {
    DEFAULT_SAMPLE_RATE = 48000,  /* the hardware's own on current devices and adapters */
    LOWEST_HARDWARE_RATE = 40000, /* below it the wake tone is filtered out */
    DEAD_TICKS = 2000 / ACR_IOS_TICK_MS
};
static const float default_min_volume = 0.9F;

/* An app has one audio session, and a second reader may open before the first has closed. So only the first to come
 * sees the app's own settings, and only the last to go may put them back or give the session up. */
static struct {
    pthread_mutex_t lock;
    unsigned open, active;
} readers = {.lock = PTHREAD_MUTEX_INITIALIZER};

/* Calls `if_first`, which may be NULL, when the count leaves zero. */
static void count_in(const acr_ios_driver *self, unsigned *count, void (*if_first)(void *context))
{
    pthread_mutex_lock(&readers.lock);
    if (++*count == 1 && if_first)
        if_first(self->system.context);
    pthread_mutex_unlock(&readers.lock);
}

static void count_out(const acr_ios_driver *self, unsigned *count, void (*if_last)(void *context))
{
    pthread_mutex_lock(&readers.lock);
    if (--*count == 0)
        if_last(self->system.context);
    pthread_mutex_unlock(&readers.lock);
}

acr_status acr_ios_driver_open(acr_ios_driver *self, const acr_ios_system *system, const acr_reader_options *options,
                               const acr_ios_options *audio, acr_reader **reader)
{
    if (!reader)
        return ACR_ERR_ARG;
    *reader = NULL;
    acr_reader_options ours;
    acr_ios_options our_audio;
    acr_status status = acr_options_copy(options, &ours, sizeof ours);
    if (status == ACR_OK)
        status = acr_options_copy(audio, &our_audio, sizeof our_audio);
    if (status != ACR_OK)
        return status;
    if (!(our_audio.min_volume >= 0 && our_audio.min_volume <= 1))
        return ACR_ERR_ARG;

    ours.size = sizeof ours;
    ours.sample_rate = ours.sample_rate ? ours.sample_rate : DEFAULT_SAMPLE_RATE;
    ours.driver_context = system->context;
    ours.driver_exchange = NULL;
    ours.driver_close = system->close;
    status = acr_reader_open(&ours, reader);
    *self = (acr_ios_driver){.system = *system,
                             .reader = *reader,
                             .sample_rate = ours.sample_rate,
                             .min_volume = our_audio.min_volume > 0 ? our_audio.min_volume : default_min_volume};
    if (status == ACR_OK)
        count_in(self, &readers.open, system->save_app_session);
    return status;
}

static void stop_unit(acr_ios_driver *self)
{
    if (self->running)
        self->system.stop(self->system.context);
    self->running = false;
}

static void release_session(acr_ios_driver *self)
{
    stop_unit(self);
    if (self->active)
        count_out(self, &readers.active, self->system.deactivate);
    self->active = false;
}

static void fail(acr_ios_driver *self, acr_status status)
{
    acr_reader_set_audio_status(self->reader, status);
    stop_unit(self);
    /* One silent block makes the reader drop a frame that was cut off, which would otherwise resume with the unit. */
    float silence[2];
    acr_reader_render_f32(self->reader, silence, 1);
}

static void lose_session(acr_ios_driver *self, acr_status status)
{
    fail(self, status);
    release_session(self);
}

static acr_status judge(const acr_ios_session *session, float min_volume)
{
    if (session->output == ACR_IOS_ELSEWHERE)
        return ACR_ERR_NO_HEADSET;
    if (session->input != session->output) /* plain headphones, perhaps on someone's ears, or a USB speaker */
        return ACR_ERR_NO_MICROPHONE;
    if (session->output_channels < 2)
        return ACR_ERR_NO_STEREO;
    if (session->sample_rate < LOWEST_HARDWARE_RATE)
        return ACR_ERR_SAMPLE_RATE;
    return session->volume < min_volume ? ACR_ERR_LOW_VOLUME : ACR_OK;
}

/* Only an active session tells its route. */
static acr_status inspect(acr_ios_driver *self)
{
    const acr_ios_system *system = &self->system;
    self->permitted = self->permitted || system->may_record(system->context); /* iOS ends an app that loses it */
    if (!self->permitted)
        return ACR_ERR_PERMISSION;
    if (self->interrupted || self->in_background)
        return ACR_ERR_AUDIO_INTERRUPTED;
    if (!self->active) {
        if (!system->activate(system->context, self->sample_rate))
            return ACR_ERR_AUDIO_INTERRUPTED;
        self->active = true;
        count_in(self, &readers.active, NULL);
    }

    acr_ios_session session = system->describe(system->context);
    if (session.configured)
        return judge(&session, self->min_volume);
    lose_session(self, ACR_ERR_AUDIO_INTERRUPTED); /* other code in the app has changed it; the next tick starts over */
    return ACR_ERR_AUDIO_INTERRUPTED;
}

static acr_status start_unit(acr_ios_driver *self)
{
    self->idle_ticks = 0;
    self->running = true;
    if (self->system.start(self->system.context, self->sample_rate))
        return ACR_OK;
    lose_session(self, ACR_ERR_AUDIO_STOPPED);
    return ACR_ERR_AUDIO_STOPPED;
}

static void update(acr_ios_driver *self)
{
    acr_status status = inspect(self);
    if (status == ACR_OK && !self->running)
        status = start_unit(self);
    if (status == ACR_OK)
        acr_reader_set_audio_status(self->reader, ACR_OK);
    else
        fail(self, status);
}

static void note(acr_ios_driver *self, acr_ios_event event)
{
    switch (event) {
    case ACR_IOS_INTERRUPTION_BEGAN:
        self->interrupted = true;
        lose_session(self, ACR_ERR_AUDIO_INTERRUPTED);
        break;
    case ACR_IOS_ENTERED_BACKGROUND: /* a session left active would bring a stale interruption on our return */
        self->in_background = true;
        lose_session(self, ACR_ERR_AUDIO_INTERRUPTED);
        break;
    case ACR_IOS_INTERRUPTION_ENDED:
    case ACR_IOS_PLUGGED_IN: /* unplugging can be an interruption that never ends; during a call, activating fails */
        self->interrupted = false;
        break;
    case ACR_IOS_BECAME_ACTIVE: /* the end of an interruption is not always announced */
        self->interrupted = self->in_background = false;
        break;
    case ACR_IOS_MEDIA_RESET:
        self->interrupted = false;
        lose_session(self, ACR_ERR_AUDIO_STOPPED);
        break;
    case ACR_IOS_ROUTE_CHANGED:
        break;
    }
}

void acr_ios_driver_hold(acr_ios_driver *self)
{
    self->holds++;
}

void acr_ios_driver_handle(acr_ios_driver *self, acr_ios_event event)
{
    if (self->reader) {
        note(self, event);
        /* Taking or leaving the session changes the route too. Answering that at once could go round for ever. */
        if (self->active || event != ACR_IOS_ROUTE_CHANGED)
            update(self);
    }
    self->holds--;
}

static bool unit_is_dead(acr_ios_driver *self)
{
    if (!self->captured || !self->rendered)
        return ++self->idle_ticks >= DEAD_TICKS;
    self->captured = self->rendered = false;
    self->idle_ticks = 0;
    return false;
}

void acr_ios_driver_tick(acr_ios_driver *self)
{
    if (!self->reader)
        return;
    if (self->running && unit_is_dead(self))
        lose_session(self, ACR_ERR_AUDIO_STOPPED);
    else
        update(self);
}

void acr_ios_driver_finish(acr_ios_driver *self)
{
    release_session(self);
    if (self->reader)
        count_out(self, &readers.open, self->system.restore_app_session);
    self->reader = NULL;
}

void acr_ios_driver_capture(acr_ios_driver *self, const float *microphone, size_t frames)
{
    acr_reader_capture_f32(self->reader, microphone, frames);
    self->captured = true;
}

void acr_ios_driver_render(acr_ios_driver *self, float *stereo, size_t frames)
{
    if (self->holds)
        memset(stereo, 0, 2 * frames * sizeof *stereo);
    else
        acr_reader_render_f32(self->reader, stereo, frames);
    self->rendered = true;
}
