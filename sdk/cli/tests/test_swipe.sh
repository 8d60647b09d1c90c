#!/usr/bin/env bash
# `swipe`, and the swipes and authentications that `decode` shows.
# shellcheck source=sdk/cli/tests/checks.sh
. "$(dirname "$0")/checks.sh"

zeros=00000000000000000000000000000000
aes=00112233445566778899AABBCCDDEEFF
bdk=0123456789ABCDEFFEDCBA9876543210
track1='%B4111111111111111^DOE/JANE^2912101123456789?'

# message NAME: a vector's frame without its header and checksum.
message() { awk -F '\t' -v name="$1" '$1 == name { print substr($5, 7, length($5) - 10) }' "$ROOT/test-vectors/swipes.tsv"; }
record() { acrkit encode --from reader -o swipes.wav "$@"; }

# A live swipe is masked unless asked, and the factory key is warned of once.
expect 0 acrkit --reader sim:acr31,swipe=100 --json swipe --count 2
json_is pan '411111******1111' '411111******1111'
json_is track2 ';411111******1111=2912101*******?' ';411111******1111=2912101*******?'
same "$(grep -c public stderr)" 1
expect 0 acrkit --reader sim:acr31,swipe=100,battery=8 --json swipe --reveal
json_is track1 "$track1"
json_is name DOE/JANE
json_is expiry 2912
json_is battery_low true
expect 0 acrkit --reader sim:acr31,swipe=100 swipe
out_has DOE/JANE
never_shows 4111111111111111
never_shows 1234567

expect 1 acrkit --reader sim:acr31,swipe=100 --json swipe --aes-key $aes
err_has 'does not decrypt under this key'
never_shows track1
expect 1 acrkit --reader sim:acr31 swipe --wait 2
err_has 'no card was swiped'
err_has 'add swipe=MS'
expect 2 acrkit --reader sim:acr31 swipe --bdk $bdk --ipek $bdk
expect 2 acrkit --reader sim:acr31 swipe --count 0
expect 2 acrkit --reader sim:acr31 swipe --aes-key ${aes}00
never_shows $aes

# For a log, and for a server.
expect 0 acrkit --reader sim:acr31,swipe=100,swipe-quirks --json swipe --no-frame
json_is card_kind payment
json_is frame
json_is encrypted
expect 1 acrkit --reader sim:acr31,swipe=100 swipe --forbid-factory-key
never_shows DOE

# The real swipe, from its sound.
expect 0 acrkit --json decode "$ROOT/test-vectors/audio/field-swipe.wav" --reveal
json_is track2 ';7289000000000007=9912'
json_is pan 7289000000000007
json_is expiry 9912
expect 0 acrkit --json decode "$ROOT/test-vectors/audio/field-swipe.wav" --no-frame
json_is frame
never_shows 7289000

# Track errors and JIS II.
record "$(message aes-track2-only)" "$(message aes-both-bad)" "$(message aes-jis2)"
expect 0 acrkit --json decode swipes.wav --reveal
out_has '"track1_errors":["start sentinel"]'
out_has '"track1_errors":["LRC"],"track2_errors":["parity"]'
json_is track1 'a1234567890123456789 JIS II SAMPLE'
json_is pan 4111111111111111 4111111111111111

# DUKPT: with no key, only the reader's masked tracks, and those without their discretionary data.
dukpt=$(message dukpt-all-fields)
record "$dukpt"
expect 0 acrkit decode swipes.wav
out_has '%B4111********1111^DOE/JANE^2912101*********?'
err_has 'give --bdk or --ipek'
never_shows 1234567
expect 0 acrkit --json decode swipes.wav --ipek 6AC292FAA1315B4D858AB3A3D7D5933A --reveal
json_is track1 "$track1"
json_is ksn FFFF9876543210E00001
json_is mac_ok true
expect 1 acrkit decode swipes.wav --bdk $aes
expect 1 acrkit decode swipes.wav --aes-key $aes
err_has 'give --bdk or --ipek'

record "${dukpt:0:164}00000000${dukpt:172}"
expect 1 acrkit --json decode swipes.wav --bdk $bdk
err_has --accept-bad-mac
json_is pan
expect 0 acrkit --json decode swipes.wav --bdk $bdk --accept-bad-mac --reveal
json_is track1 "$track1"
json_is mac_ok false
err_has 'failed its MAC'

# converse CAPTURE: both sides' frames in one recording, by joining the samples of files that have 44 bytes of header.
converse() {
    local from frame skip=1
    while read -r from frame; do
        acrkit encode --from "$from" -o one.wav "${frame:6:${#frame}-10}"
        if ((skip == 1)); then head -c 40 one.wav && printf '\0\0\0\0'; fi
        skip=45
        tail -c +$skip one.wav
    done < <(grep -E '^(phone|reader)' "$ROOT/test-vectors/captures/$1.tsv") >talk.wav
}

converse provision-aes
expect 0 acrkit --json decode talk.wav --master-key $zeros --aes-key $aes
json_is authenticated false true true
json_is master_key_kcv 66E94B C2A8BF
json_is aes_key_kcv FDE4FB
json_is custom_id_text TILL-00042
json_is new_master_key_kcv C2A8BF
json_is injected true true true
never_shows $aes
never_shows 0F1E2D3C4B5A6978
expect 1 acrkit --json decode talk.wav --master-key $aes
err_has 'master key is wrong'
json_is aes_key_kcv

converse provision-dukpt
expect 0 acrkit --json decode talk.wav --master-key $zeros --bdk $bdk
json_is initial_ksn FFFF9876543210E00000
json_is ipek_kcv AF8C07
json_is dukpt true
out_has '"tracks":["encrypted1","encrypted2","masked1","masked2"]'
never_shows 6AC292FAA1315B4D
