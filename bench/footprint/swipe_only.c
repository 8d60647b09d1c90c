/* All that an app calls to read and decrypt swipes. It is linked statically to be measured, and never run. */
#include <acrkit/acrkit.h>
#include <stdio.h>

int main(void)
{
    static int16_t microphone[256], speaker[2 * 256];
    acr_reader_options options = {.size = sizeof options, .sample_rate = 44100};
    acr_reader *reader = NULL;
    acr_event event;
    acr_swipe swipe;
    char masked[ACR_TRACK_SIZE];

    acr_status status = acr_reader_open(&options, &reader);
    if (status == ACR_OK) {
        acr_reader_process_s16(reader, microphone, speaker, 256);
        status = acr_reader_wait_swipe(reader, ACR_FOREVER, &event);
    }
    if (status == ACR_OK)
        status = acr_swipe_decrypt(event.frame, event.frame_length, NULL, &swipe);
    if (status == ACR_OK)
        status = acr_track_mask(swipe.track2.text, masked, sizeof masked);
    puts(status == ACR_OK ? masked : acr_strerror(status));
    acr_reader_close(reader);
    return status != ACR_OK;
}
