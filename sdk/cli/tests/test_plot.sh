#!/usr/bin/env bash
# shellcheck source=sdk/cli/tests/checks.sh
. "$(dirname "$0")/checks.sh"
needs_sound_files
audio=$ROOT/test-vectors/audio

shows() { grep -qF -- "$2" "$1" || fail "$1 lacks: $2"; }
is_sound() { ! grep -qE '[^a-z](nan|inf)[^a-z]' "$1" || fail "$1 has a coordinate that is not a number"; }

# Frames are named, and the damaged byte is the one that was hit.
expect 0 acrkit --json plot "$audio/dropout.wav" -o dropout.svg
json_is good_frames 2
json_is damaged_frames 1
shows dropout.svg '1 GetStatus'
shows dropout.svg '2 Damaged'
shows dropout.svg 'First damaged byte, at 0.02'
shows dropout.svg 'Eye diagram'
is_sound dropout.svg

# A pipe in and a pipe out give the same drawing.
from_pipe() { acrkit plot - -o - < <(cat "$audio/dropout.wav"); }
expect 0 from_pipe
same "$(grep -v "class='title'" stdout | cksum)" "$(grep -v "class='title'" dropout.svg | cksum)"

expect 0 acrkit --json plot "$audio/dropout.wav" -o late.svg --from 0.05
json_is damaged_frames 0
shows late.svg 'First byte'

# Each channel of a conversation, and none of the card's data.
expect 0 acrkit --reader sim:acr31,swipe=100 --record swipe.wav swipe
expect 0 acrkit plot swipe.wav -o swipe.svg
shows swipe.svg 'Channel 3'
shows swipe.svg 'reader: Swipe'
! grep -q 'DOE\|411111' swipe.svg || fail "the drawing shows the card"
expect 0 acrkit plot swipe.wav -o phone.svg --channel 1
! grep -q 'reader: \|Channel 3' phone.svg || fail "another channel is drawn"

# Silence is drawn with its cause, under a name that needs escaping.
{ head -c 44 "$audio/dropout.wav" && head -c 2000 /dev/zero; } >'<a&b>.wav'
expect 0 acrkit plot '<a&b>.wav' -o silent.svg
out_has silence
shows silent.svg '&#60;a&#38;b&#62;.wav'
shows silent.svg 'Likely cause: silence'
is_sound silent.svg

# The drawing stays small however many frames there are.
read -ra many < <(seq 2000 | sed 's/.*/6E/' | xargs)
expect 0 acrkit encode --from phone -o many.wav "${many[@]}"
expect 0 acrkit plot many.wav -o many.svg
shows many.svg '1940 more'
! is_longer_than many.svg 200000 || fail "the drawing is too large"

# Failures leave files as they were.
echo old >kept.svg
expect 1 acrkit plot missing.wav -o kept.svg
expect 1 acrkit plot swipe.wav -o kept.svg --channel 4
err_has 'no channel 4'
expect 1 acrkit plot swipe.wav -o kept.svg --from 100
err_has 'nothing to draw'
same "$(cat kept.svg*)" old
expect 2 acrkit plot swipe.wav
expect 2 acrkit plot swipe.wav -o kept.svg --from 2 --to 1
expect 2 acrkit plot swipe.wav -o ./swipe.wav
expect 0 acrkit decode swipe.wav
