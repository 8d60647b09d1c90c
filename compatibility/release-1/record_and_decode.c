/* Record a conversation with a reader, and list the frames in the recording. Needs acrkit-desktop. */
#include <acrkit/reader.h>
#include <acrkit/recorder.h>
#include <acrkit/sim.h>
#include <acrkit/sound_file.h>
#include <stdio.h>

static acr_status ask_status(acr_sim *sim, acr_recorder *recorder, acr_detail *detail)
{
    acr_reader_options options = {.size = sizeof options, .tap = acr_recorder_tap, .tap_context = recorder};
    acr_reader *reader;
    acr_reader_status answer;
    acr_status status = acr_sim_connect(sim, &options, &reader);
    if (status == ACR_OK)
        status = acr_reader_get_status(reader, &answer);
    acr_reader_close(reader);
    if (status != ACR_OK)
        snprintf(detail->text, sizeof detail->text, "%s", acr_strerror(status));
    return status;
}

static acr_status record(const char *path, acr_detail *detail)
{
    acr_sim *sim;
    acr_recorder *recorder = NULL;
    acr_recorder_options options = {.size = sizeof options, .lock_step = true};
    acr_status status = acr_sim_open("acr31", &sim, detail);
    if (status == ACR_OK)
        status = acr_recorder_open(path, &options, &recorder, detail);
    if (status == ACR_OK)
        status = ask_status(sim, recorder, detail);
    if (status == ACR_OK)
        status = acr_recorder_finish(recorder, detail);
    acr_recorder_close(recorder);
    acr_sim_close(sim);
    return status;
}

static acr_status list_frames(const char *path, unsigned *answers, acr_detail *detail)
{
    acr_sound_file *file;
    const acr_frame *frame;
    acr_status status = acr_sound_file_open(path, &file, detail);
    while (status == ACR_OK && (status = acr_sound_file_next_frame(file, &frame, NULL, detail)) == ACR_OK && frame) {
        if (frame->damage)
            continue;
        *answers += frame->sender == ACR_SENDER_READER;
        printf("%6.3f s  %-6s ", (double)frame->start / acr_sound_file_sample_rate(file),
               frame->sender == ACR_SENDER_PHONE ? "phone" : "reader");
        for (size_t i = 0; i < frame->length; i++)
            printf(" %02X", frame->bytes[i]);
        printf("\n");
    }
    acr_sound_file_close(file);
    return status;
}

int main(void)
{
    const char *path = "example-conversation.wav";
    unsigned answers = 0;
    acr_detail detail;
    acr_status status = record(path, &detail);
    if (status == ACR_OK)
        status = list_frames(path, &answers, &detail);
    if (status != ACR_OK)
        fprintf(stderr, "%s\n", detail.text);
    return status != ACR_OK || answers == 0;
}
