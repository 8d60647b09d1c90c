#!/bin/bash
# shellcheck source=sdk/cli/tests/checks.sh
. "$(dirname "$0")/../../tests/checks.sh"

ndef() { acrkit --reader "sim:acr35,state=state,card=$1" card ndef "${@:2}"; }

for tag in ndef-type2 ndef-type4; do
    expect 0 ndef $tag
    out_has "empty"
    expect 0 ndef $tag --text "Grüße" --uri https://example.com/ --text two --language de
    expect 0 ndef $tag --json
    json_is text "Grüße" two
    json_is language de de
    json_is uri https://example.com/
    expect 0 ndef $tag --erase
    expect 0 ndef $tag --json
    out_is ""
done

expect 1 ndef ultralight --text hello
err_has "--format --irreversible"
expect 1 ndef ultralight --format
err_has "--irreversible"
expect 0 ndef ultralight --format --irreversible --text $'a\e[2Jb'
expect 1 ndef ultralight --text "$(printf '%040d' 0)"
err_has "does not fit"
expect 0 ndef ultralight
out_has "[2Jb"
never_shows $'\e'

expect 1 ndef ultralight,pull=6 --text "$(printf '%039d' 0)"
err_has "18 of 46 bytes"
expect 0 ndef ultralight
out_has "empty"

# A record of another type, and then a broken one.
expect 0 acrkit --reader sim:acr35,state=state,card=ultralight card write --type ultralight --at 16 \
    --data "03 09 92 03 01 612F62 7F 51 01 FE"
expect 1 ndef ultralight --json
json_is type a/b
json_is payload 7F
err_has "broken at byte 7"

expect 1 ndef classic1k
expect 2 ndef ndef-type4 --text a --erase
expect 2 ndef ndef-type4 --text $'caf\xe9'
expect 2 ndef ndef-type4 --text a --language ""
expect 2 ndef ndef-type4 --uri ""
