#!/bin/bash
# shellcheck source=sdk/cli/tests/checks.sh
. "$(dirname "$0")/../../tests/checks.sh"

reader=sim:acr35,card=classic1k,state=state
value() { acrkit --reader "$reader" --json card value --key FFFFFFFFFFFF "$@"; }

expect 1 value --block 5
err_has "not a value block"
expect 0 value --block 5 --set 100
expect 0 value --block 5 --add 5
expect 0 value --block 5 --subtract 109
json_is value -4
expect 0 value --block 5 --copy-to 6
json_is block 6
expect 0 acrkit --reader "$reader" --json card value --block 6
err_has "factory key"
json_is value -4
expect 0 value --block 4 --set -2147483648
expect 1 value --block 4 --subtract 1
err_has "32 bits"

# The card leaves at the debit itself, and then just after it.
reader=$reader,pull=7 expect 1 value --block 5 --subtract 1
err_has "may or may not"
reader=$reader,pull=8 expect 1 value --block 5 --subtract 1
err_has "may or may not"
expect 0 value --block 5
json_is value -5

expect 1 acrkit --reader "$reader" card value --block 5 --key A0A1A2A3A4A5
never_shows A0A1A2A3A4A5
reader=sim:acr35,card=felica expect 1 value --block 5
err_has "only MIFARE Classic"
reader=sim:acr35 expect 1 value --block 5
reader=sim:acr31 expect 1 value --block 5

expect 2 value
expect 2 value --block 7 --set 1
err_has "sector trailer"
expect 2 value --block 5 --copy-to 8
expect 2 value --block 5 --add 1 --subtract 1
expect 2 value --block 5 --add -1
expect 2 value --block 5 --set 2147483648
expect 2 value --block 64
