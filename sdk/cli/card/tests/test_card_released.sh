#!/bin/bash
# Commands and files of the first release, which knew neither other tools' formats nor NTAG.
# shellcheck source=sdk/cli/tests/checks.sh
. "$(dirname "$0")/../../tests/checks.sh"

card() { acrkit --reader "sim:$reader" --json card "$@"; }

# is_own_image FILE [OPTION...]: dump warns, and writes a file that restore takes.
is_own_image() {
    expect 0 card dump "$@"
    err_has "acrkit's own image"
    same "$(head -n 1 "$1")" 'acrkit card image 1'
    expect 0 card restore "$1"
    json_is changed 0
}

reader=acr32,card=sle4442
for ending in json eml mct nfc; do
    is_own_image card.$ending
done
expect 1 card dump --as json card.json
err_has 'cannot hold sle4442'
reader=acr35,card=ultralight
is_own_image tag.mct
is_own_image part.eml --at 16 --length 16

# It saved an NTAG's first 64 bytes as an Ultralight. They go back onto that tag, and onto no other.
reader=acr35,card=ntag213,state=state
expect 0 card dump --length 64 start.txt
sed 's/^kind ntag213/kind ultralight/' start.txt >old.txt
expect 0 card write --at 40 --data AA
expect 0 card restore old.txt
json_is changed 1
sed 's/^0000: 04/0000: 05/' old.txt >other.txt
expect 1 card restore other.txt
err_has 'but the card is ntag213'
printf 'acrkit card image 1\nkind ultralight\nlength 2\n0028: 01 02\n' >part.txt
expect 0 card restore part.txt
json_is changed 2
