#!/usr/bin/env bash
# Bank cards in `card info`, and `apdu --tlv`.
# shellcheck source=sdk/cli/tests/checks.sh
. "$(dirname "$0")/checks.sh"

for model in acr32 acr35 acr39; do
    expect 0 acrkit --reader sim:$model,card=emv --json card info
    out_has '"applications":[{"aid":"A0000000031010","label":"TEST CARD","priority":1}]'
    json_is pan '411111******1111'
    json_is expiry 2912
    never_shows 4111111111111111
done
expect 0 acrkit --reader sim:acr39,card=emv card info --reveal
out_has 'PAN             4111111111111111'
out_has '  aid=A0000000031010 label="TEST CARD" priority=1'
expect 0 acrkit --reader sim:acr39,card=mcu-t1 --json card info
never_shows pan
err_is ''

# A card that leaves while it is being asked has not been described.
for reader in acr32,card=emv acr39,card=emv acr35,card=emv acr35,card=desfire acr35,card=ndef-type4; do
    expect 1 acrkit --reader sim:$reader,pull=3 card info
    err_has 'removed'
done
# One that only fails to answer the questions still has an ATR to show.
expect 0 acrkit --reader sim:acr39,card=mcu-t0,damage=100 card info
out_has '3B021450'
err_has 'could not all be read'

# Only a card that hides its records until processing starts has its counter stepped.
for model in acr39 acr35; do
    expect 0 acrkit --reader sim:$model,card=emv,state=$model card info
    expect 0 acrkit --reader sim:$model,card=emv,state=$model --json apdu 80CA9F3600
    if [ $model = acr39 ]; then json_is data 9F36020000; else json_is data 9F36020001; fi
done

emv() { acrkit --reader sim:acr39,card=emv apdu "$@" 00A4040007A000000003101000 00B2010C00 00B2011400; }
expect 0 emv --tlv
out_has '      50 Application label: "TEST CARD"'
out_has '    5A Card number: 411111******1111'
out_has '    57 Track 2 equivalent data: 411111******1111D2912101********'
never_shows 4111111111111111
expect 0 emv --tlv --json
out_has '"tlv":[{"tag":"70","name":"Record","children":[{"tag":"5A","name":"Card number","value":"411111******1111"},'
never_shows 4111111111111111
expect 0 emv --tlv --reveal
out_has '5A Card number: 4111111111111111'
expect 0 emv --json
out_has 5A084111111111111111

# The processor card's instruction EC echoes its data, which makes any response.
echoed() { acrkit --reader sim:acr39,card=mcu-t1 apdu --tlv "80EC0000 $(printf %02X $((${#1} / 2))) $1 00"; }
expect 0 echoed 5A084111111111111111DF0100
out_has '  5A Card number: 411111******1111'
out_has '  DF01 (unknown)'
for cut_short in 70205A084111111111111111 700A5A094111111111111111 5A094111111111111111; do
    expect 0 echoed $cut_short
    out_has 'runs past the end'
    never_shows 4111111111111111
done
expect 0 echoed 5001415F8181818100
out_has 'not BER-TLV from byte 3: the tag or the length has more than 4 bytes'
nested=5000
for _ in $(seq 16); do nested=E1$(printf %02X $((${#nested} / 2)))$nested; done
expect 0 echoed "$nested"
out_has 'nested more than 16 deep'
