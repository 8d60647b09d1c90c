#!/usr/bin/env bash
# The desfire command, and a DESFire in `card info`.
# shellcheck source=sdk/cli/tests/checks.sh
. "$(dirname "$0")/../../tests/checks.sh"

FACTORY=0000000000000000
ZEROS=$FACTORY$FACTORY
KEY=00112233445566778899AABBCCDDEEFF
export KEY
card=desfire
on() { expect "$1" acrkit --reader "sim:acr35,card=$card,state=state" --json "${@:2}"; }

on 0 card info
json_is product 'DESFire EV1'
json_is storage 2048
out_has '"applications":[{"aid":"000001","cipher":"des","keys":1,"files":[{"file":1,"type":"standard","mode":"plain","size":256,"read":"free",'
on 1 desfire read --app 000002 --file 1
err_has 'cannot select application 000002: there is no such application'
on 1 desfire write --app 000001 --file 1 --at 255 --data AABB
err_has 'past the end of file 1, which has 256 bytes'

# An application that hides its files, with an AES key, a backup file and a purse.
app=(--app A1B2C3 --key env:KEY)
on 0 desfire create-app --app A1B2C3 --key-settings 0x09
on 1 desfire change-key --app A1B2C3 --key $ZEROS --new-key env:KEY
err_has '--irreversible allows it'
on 0 desfire change-key --app A1B2C3 --key $ZEROS --new-key env:KEY --irreversible
never_shows $KEY
on 1 desfire info --app A1B2C3 --key $ZEROS
err_has 'that is not key 0'
on 0 desfire create-file "${app[@]}" --file 1 --size 4 --backup --rights free,0,0,0
on 0 desfire create-file "${app[@]}" --file 2 --value -5 --min -10 --max 100 --mode maced
on 0 desfire write "${app[@]}" --file 1 --at 1 --data C0DE
on 1 desfire read --app A1B2C3 --file 1
err_has 'give --mode'
on 0 desfire read --app A1B2C3 --file 1 --mode plain --length 4
json_is data 00C0DE00
on 0 card info
out_has '{"aid":"A1B2C3","files":null}'
on 0 desfire info "${app[@]}"
out_has '{"file":2,"type":"value","mode":"maced","min":-10,"max":100,'
on 0 desfire value "${app[@]}" --file 2 --add 20
json_is value 15
on 1 desfire value "${app[@]}" --file 2 --subtract 26
err_has 'lower limit, so it is unchanged'

for verb in "delete-file --app A1B2C3 --file 2 --key $KEY" "delete-app --app A1B2C3 --key $FACTORY" "format --key $FACTORY"; do
    # shellcheck disable=SC2086 # the words are to be split
    on 1 desfire $verb
    err_has 'cannot be undone'
    # shellcheck disable=SC2086
    on 0 desfire $verb --irreversible
done
on 0 desfire change-key --key $FACTORY --new-key env:KEY --cipher aes --irreversible
on 0 desfire info --key env:KEY
out_has '"applications":[]'

card=desfire-keyed
on 0 desfire read --app 000010 --file 3 --at 98 --key-number 1 --key 101112131415161718191A1B1C1D1E1F --legacy
json_is data 6263
on 1 desfire read --app 000030 --file 3
err_has 'that needs a key'
on 2 desfire delete-app --app 000010 --file 1 --key $FACTORY --irreversible
err_has 'does not take --file'
on 2 desfire read --app 000010 --file 1 --key 001122334455667788
err_has '8, 16 or 24 bytes'
on 2 desfire create-file --app 000010 --file 9 --size 1 --rights 1,1,1
expect 0 acrkit --reader sim:acr35,card=desfire apdu 905A00000302000000
out_has '91A0 (there is no such application)'
expect 1 acrkit --reader sim:acr35,card=classic1k desfire info
err_has 'is not a DESFire'
