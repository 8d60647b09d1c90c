#!/usr/bin/env bash
# libfreefare and the program each set up a virtual DESFire, and each reads what the other has written: with legacy,
# ISO and AES authentication, keys that are not zeros, and plain, MACed and enciphered files.
# shellcheck source=.ci/common.sh
. "$(dirname "$0")/../common.sh"
# shellcheck source=.ci/judges/freefare.sh
. .ci/judges/freefare.sh
judge=$work/judges/freefare_desfire

# count_up LENGTH FIRST: bytes in hex.
count_up() { for ((i = 0; i < $1; i++)); do printf %02X $(($2 + i)); done; }

# An application, its cipher, the length of its keys, and how the program authenticates.
applications=("000010 des 16 --legacy" "000020 3k3des 24" "000030 aes 16")
modes=(plain maced enciphered)

desfire() { build/acrkit --reader "sim:$card" --json desfire "$@"; }
as_key_1() { desfire "$@" --app "$aid" --key-number 1 --key "$(count_up "$length" 0x10)" ${legacy:+"$legacy"}; }

card=acr35,card=desfire,state=$work/theirs
on_virtual_card "$card" "$judge" make
on_virtual_card "$card" "$judge" check >/dev/null
for application in "${applications[@]}" "000010 des 16"; do
    read -r aid cipher length legacy <<<"$application"
    for file in 1 2 3; do
        [[ $(as_key_1 read --file $file) == *"\"$(count_up 100 $((0x80 + file)))\""* ]] || fail "file $file of $aid"
        [[ $(as_key_1 value --file $((3 + file))) == *'"value":970}' ]] || fail "file $((3 + file)) of $aid"
    done
done

card=acr35,card=desfire,state=$work/ours
for application in "${applications[@]}"; do
    read -r aid cipher length legacy <<<"$application"
    zeros=$(printf "%0$((2 * length))d" 0)
    quietly desfire create-app --app "$aid" --cipher "$cipher" --key-count 2
    change=(change-key --app "$aid" --key "$zeros" --irreversible ${legacy:+"$legacy"})
    quietly desfire "${change[@]}" --change 1 --old-key "$zeros" --new-key "$(count_up "$length" 0x10)"
    quietly desfire "${change[@]}" --new-key "$(count_up "$length" 0)"
    for file in 1 2 3; do
        create=(create-file --mode "${modes[file - 1]}" --rights "1,1,1,0")
        quietly as_key_1 "${create[@]}" --file $file --size 100
        quietly as_key_1 write --file $file --data "$(count_up 100 $((0x80 + file)))"
        quietly as_key_1 "${create[@]}" --file $((3 + file)) --value 1000
        quietly as_key_1 value --file $((3 + file)) --subtract 30
    done
done
on_virtual_card "$card" "$judge" check
[[ $(on_virtual_card "$card" mifare-desfire-info) == *'Version:              1.4'* ]] || fail "mifare-desfire-info"

transcripts=../shared/public/auth-transcripts.tsv
if [[ -e $transcripts ]]; then
    quietly cmake --build build --target cards-desfire_transcripts
    quietly build/tests/cards-desfire_transcripts "$transcripts"
    echo "$(grep -c '^replayed' "$work/log") recorded authentications were replayed"
else
    echo "Skipped the replay of $transcripts, which is absent"
fi
