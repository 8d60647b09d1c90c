#!/bin/bash
# A day's card commands on a reader that is slow, late, and sleeps after 4 s, which cuts the card's power.
# shellcheck source=sdk/cli/tests/checks.sh
. "$(dirname "$0")/../../tests/checks.sh"

card() { acrkit --reader "sim:$reader,field,state=state" --json card "$@"; }

reader=acr32,card=sle4428
expect 0 card code --code FFFF --new-code BEEF
expect 0 card dump --code BEEF --at 960 --length 64 end.txt
expect 0 card write --code BEEF --at 1000 --data 0102
expect 0 card restore end.txt --code BEEF
json_is changed 2

# An SLE4428 shows its code once it is open, but the program does not.
expect 0 card read --code BEEF --at 1021 --length 3
json_is data FF0000
out_has '"withheld":["1022-1023"]'
never_shows BEEF
expect 0 acrkit --reader "sim:$reader,state=state" card read --code BEEF --at 1021 --length 3
out_has 'FF -- --'
never_shows 'BE EF'
expect 0 card read --code BEEF --at 1021 --length 3 --reveal
json_is data FFBEEF

reader=acr35,card=ntag213
expect 0 card ndef --text Hello
expect 0 card ndef
json_is text Hello
