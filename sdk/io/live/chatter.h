/* Keeping what ALSA, JACK and PortAudio print off the user's terminal. ACRKIT_AUDIO_DEBUG lets it through. */
#ifndef ACR_IO_CHATTER_H
#define ACR_IO_CHATTER_H

/* Points standard error at /dev/null, and returns what acr_chatter_unmute() needs to put it back. */
int acr_chatter_mute(void);
void acr_chatter_unmute(int saved);

#endif
