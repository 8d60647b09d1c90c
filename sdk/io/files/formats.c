#include "sdk/io/files/formats.h"

#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/support/detail.h"

typedef enum format_kind { READABLE, FOREIGN, ARCHIVE } format_kind;

typedef struct format {
    size_t offset;
    const char *magic;
    const char *name;
    format_kind kind;
} format;

static const format formats[] = {
    {8, "WAVE", "WAV", READABLE},
    {0, "riff", "Wave64", READABLE},
    {0, "fLaC", "FLAC", READABLE},
    {0, "FORM", "AIFF", READABLE},
    {0, "caff", "CAF", READABLE},
    {0, "OggS", "Ogg", READABLE},
    {0, ".snd", "AU", READABLE},
    {0, "ID3", "MP3", READABLE},
    {0, "\xFF\xFB", "MP3", READABLE},
    {0, "\xFF\xFA", "MP3", READABLE},
    {0, "\xFF\xF3", "MP3", READABLE},
    {0, "\xFF\xF2", "MP3", READABLE},
    {0, "\xFF\xE3", "MP3", READABLE},
    {0, "\xFF\xFD", "MP2", READABLE},
    {0, "NIST_1A", "SPHERE", READABLE},
    {0, "Creative Voice", "VOC", READABLE},
    {0, "\x0B\x77", "AC-3", FOREIGN},
    {4, "ftyp3g", "3GP", FOREIGN},
    {4, "ftypqt", "QuickTime (mov)", FOREIGN},
    {4, "ftyp", "MPEG-4 (m4a or mp4, usually AAC)", FOREIGN},
    {0, "\xFF\xF1", "AAC", FOREIGN},
    {0, "\xFF\xF9", "AAC", FOREIGN},
    {0, "#!AMR", "AMR", FOREIGN},
    {0, "\x1A\x45\xDF\xA3", "WebM or Matroska", FOREIGN},
    {0, "\x30\x26\xB2\x75", "Windows Media (wma)", FOREIGN},
    {8, "AVI ", "AVI", FOREIGN},
    {0, "wvpk", "WavPack", FOREIGN},
    {0, "MAC ", "Monkey's Audio (ape)", FOREIGN},
    {0, "PK\x03\x04", "zip", ARCHIVE},
    {0, "\x1F\x8B", "gzip", ARCHIVE},
};

static const format *identify(const uint8_t *head, size_t length)
{
    for (const format *row = formats; row < formats + ACR_COUNT(formats); row++)
        if (length >= row->offset + strlen(row->magic) &&
            memcmp(head + row->offset, row->magic, strlen(row->magic)) == 0)
            return row;
    return NULL;
}

bool acr_format_is_readable(const uint8_t *head, size_t length)
{
    const format *found = identify(head, length);
    return found && found->kind == READABLE;
}

acr_status acr_format_refuse(const char *name, const uint8_t *head, size_t length, const char *complaint,
                             acr_detail *detail)
{
    static const char advice[] = "convert it with: ffmpeg -i FILE out.wav";
    const format *found = identify(head, length);
    if (!length)
        acr_detail_set(detail, "%s is empty", name);
    else if (!found)
        acr_detail_set(detail,
                       "%s is not in a known sound format (WAV, FLAC, AIFF, CAF, Ogg); give raw samples a header with: "
                       "sox -t s16 -r 44100 -c 1 FILE out.wav",
                       name);
    else if (found->kind == ARCHIVE)
        acr_detail_set(detail, "%s is a %s archive; unpack it first", name, found->name);
    else if (found->kind == FOREIGN)
        acr_detail_set(detail, "%s is %s, which acrkit cannot read; %s", name, found->name, advice);
    else
        acr_detail_set(detail, "%s is %s, but damaged or in an encoding that acrkit cannot read (%s); %s", name,
                       found->name, complaint ? complaint : "unknown cause", advice);
    return ACR_ERR_FORMAT;
}
