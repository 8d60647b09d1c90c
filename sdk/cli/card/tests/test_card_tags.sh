#!/bin/bash
# NTAG and Ultralight EV1 pass for an Ultralight by their ATR. The program must still find their size and spare them.
# shellcheck source=sdk/cli/tests/checks.sh
. "$(dirname "$0")/../../tests/checks.sh"

# lay KIND [FILE]: a new tag, with the pages of a file in test-vectors/tags.
lay() {
    tag=$1
    rm -f state
    [ $# = 1 ] || printf 'acrkit-state 1\ncard:%s %s\nend\n' "$1" "$(tr -d '\n' <"$ROOT/test-vectors/tags/$2.hex")" >state
}
card() { acrkit --reader "sim:acr35,state=state,card=$tag" --json card "$@"; }
memory() { grep "^card:$tag " state; }

for each in ultralight:64 ultralight-ev1-48:80 ultralight-ev1-128:164 ntag213:180 ntag215:540 ntag216:924; do
    lay "${each%:*}"
    expect 0 card info
    json_is kind "${each%:*}"
    json_is size "${each#*:}"
done

lay ntag213 ntag213-cc-too-large
expect 0 card dump
same "$(values data | wc -c)" 361
before=$(memory)
expect 1 card ndef --text "$(printf '%0160d' 0)"
err_has "does not fit"
expect 1 card write --type ntag215 --at 156 --data "01020304 05060708"
err_has "--irreversible"
same "$(memory)" "$before"

lay ultralight-ev1-48 ultralight-ev1-48
expect 0 card info
before=$(memory)
for type in ultralightc ntag213 ultralight-ev1-48; do
    expect 1 card write --type $type --at 64 --data 00000004
    err_has "--irreversible"
done
same "$(memory)" "$before"
expect 0 card write --at 72 --data 01020304 --irreversible
err_has "cannot be read"

lay ntag213 ntag213-password
expect 0 card info
json_is kind ntag213
json_is readable_bytes 32

lay ntag213 ntag213-smart-poster
expect 0 card ndef
json_is uri https://example.com/
json_is text Menu

lay ntag213 ntag213-chunked
expect 0 card ndef
out_is '{"text":"Hello","language":"en"}'

lay classic1k classic1k-ndef-mad
expect 0 card ndef
json_is uri https://example.com
expect 1 card ndef --text "$(printf '%060d' 0)"
err_has "free sectors"
expect 0 card ndef --text "$(printf '%060d' 0)" --format --irreversible
