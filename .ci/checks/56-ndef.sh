#!/usr/bin/env bash
# Outside judges of NDEF, both ways: libfreefare on MIFARE Classic, and nfcpy and ndeflib on the other tags.
# shellcheck source=.ci/common.sh
. "$(dirname "$0")/../common.sh"
# shellcheck source=.ci/judges/freefare.sh
. .ci/judges/freefare.sh

hex_of() { od -An -v -tx1 "$1" | tr -d ' \n' | tr a-f A-F; }
ndef() { build/acrkit --reader "sim:$reader" --json card ndef "$@"; }
our_message() { ndef --raw "$@" | sed -E 's/.*"message":"([0-9A-F]*)".*/\1/'; }

# libfreefare 0.4.0 takes the directory in sector 16 for a part of whichever application has sector 15, and then fails.
free_sector_15() {
    quietly build/acrkit --reader "sim:$reader" card write --at 16 --key FFFFFFFFFFFF --key-type b \
        --data "6F01$(printf '03E1%.0s' {1..14})0000"
}

# Each starts on a new card. they_read KIND LENGTH: we format it and write a text of that length.
they_read() {
    reader=acr35,card=$1,state=$work/ours-$1-$2
    quietly ndef --format --irreversible
    [[ $1 != classic4k ]] || free_sector_15
    message=$(our_message --text "$(printf "%0$2d" 7)")
    quietly on_virtual_card "$reader" mifare-classic-read-ndef -y -o "$work/found"
    [[ -n $message && $(hex_of "$work/found") == "$message" ]] || fail "libfreefare misreads our $2 letters on $1"
    cp "$work/found" "$work/message"
}

# we_read KIND: libfreefare formats it and writes the last message. Then we write in its sectors, and in more.
we_read() {
    reader=acr35,card=$1,state=$work/theirs-$1-${#message}
    quietly on_virtual_card "$reader" mifare-classic-write-ndef -y -i "$work/message"
    [[ $(our_message) == "$message" ]] || fail "we misread libfreefare's message on $1"
    for options in "--uri tel:1" "--format --irreversible --text $(printf %0690d 1)"; do
        [[ $1 == classic1k || $options != --format* ]] || continue
        # shellcheck disable=SC2086 # several words
        written=$(our_message $options)
        quietly on_virtual_card "$reader" mifare-classic-read-ndef -y -o "$work/found"
        [[ $(hex_of "$work/found") == "$written" ]] || fail "libfreefare misreads what we wrote after it on $1"
    done
}

for trial in classic1k:5 classic1k:300 classic1k:700 classic4k:5 classic4k:2000; do
    they_read "${trial%:*}" "${trial#*:}"
    we_read "${trial%:*}"
done
echo "libfreefare agrees on MIFARE Classic 1K and 4K"

cmake/install-packages.sh lint # for Python's venv
"$(cmake/fetch.sh nfcpy)/bin/python" -B .ci/judges/tests/test_ndef.py
