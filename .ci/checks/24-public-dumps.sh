#!/usr/bin/env bash
# Other tools' real dumps, key lists and scripts. What each holds is taken from the file with jq, od and sed, and never
# from our own parser. Each dump then goes through every format, and onto a virtual card and back.
set -euo pipefail
cd "$(dirname "$0")/../.."
public=$PWD/../shared/public
if [ ! -d "$public" ]; then
    echo "Skipped: there is no ../shared/public"
    exit 0
fi
cmake/install-packages.sh recordings
# shellcheck source=sdk/cli/tests/checks.sh
. sdk/cli/tests/checks.sh

upper() { tr -d ' \r\n' | tr a-f A-F; }
hex_of() { od -An -v -tx1 "$@" | upper; }
blocks_of() { jq -r '.blocks[]' "$1" | upper; }
card() { acrkit --reader "sim:acr35,card=$kind,state=state" --json card "$@"; }
lay_card() { printf 'acrkit-state 1\ncard:%s %s\nend\n' "$kind" "$1" >state; }

holds() {
    expect 0 acrkit --json card convert --reveal "$1"
    json_is kind "$kind"
    json_is data "$2"
    never_shows '"unread"'
}

# Only a Classic's data blocks, or only an Ultralight's user pages.
plain_data() {
    case $kind in
    classic*) fold -w 32 | awk 'NR > 1 && NR % 4' ;;
    *) fold -w 8 | tail -n +5 | head -n -5 ;;
    esac
}

# check FILE KIND HEX
checked=()
check() {
    local file=$public/$1 format formats=(txt mfd eml json nfc)
    kind=$2
    [[ $kind != classic* ]] || formats+=(mct)
    holds "$file" "$3"
    for format in "${formats[@]}"; do
        # The bare pages of a tag whose UID was blanked out do not show that they are a tag's.
        [[ $format != mfd || $1 != md-ulndef.json && $1 != md-troikaul.json ]] || continue
        expect 0 acrkit card convert "$file" "copy.$format"
        holds "copy.$format" "$3"
    done
    same "$(jq -r '.blocks[]' copy.json | upper)" "$3"
    rm -f state
    expect 0 card restore "$file"
    same "$(sed -n "s/^card:$kind //p" state | cut -c "1-${#3}" | plain_data)" "$(plain_data <<<"$3")"
    checked+=("$1")
}

for ending in bin eml json; do
    check pm3-s20-empty.$ending classicmini "$(hex_of "$public/pm3-s20-empty.bin")"
    check pm3-ntag216-empty.$ending ntag216 "$(blocks_of "$public/pm3-ntag216-empty.json")"
done
check pm3-s50-empty.bin classic1k "$(hex_of "$public/pm3-s50-empty.bin")"
check md-deadbeef.mfc classic1k "$(hex_of "$public/md-deadbeef.mfc")"
check mct-example-dump-file.txt classic1k "$(grep -v Sector "$public/mct-example-dump-file.txt" | upper)"
check md-mfcndef.json classic1k "$(jq -r '.mifareClassic.sectors[] | .blocks[:3][], .keyA + .blocks[3][12:]' \
    "$public/md-mfcndef.json" | upper)"
for file in md-ulndef.json md-troikaul.json; do
    check $file ultralight-ev1-48 "$(jq -r '.mifareUltralight.pages[].data' "$public/$file" | upper)"
done

# What we write from one of Proxmark's files is what Proxmark wrote beside it.
facts='[.FileType, .Card, .blocks, (.SectorKeys // {} | map_values(del(.AccessConditionsText)))]'
for name in pm3-s20-empty pm3-ntag216-empty; do
    expect 0 acrkit card convert "$public/$name.json" --as proxmark twin.bin
    cmp twin.bin "$public/$name.bin"
    expect 0 acrkit card convert "$public/$name.bin" twin.eml
    same "$(xargs <twin.eml)" "$(tr -d '\r' <"$public/$name.eml" | xargs)"
    expect 0 acrkit card convert "$public/$name.eml" twin.json
    same "$(jq -S "$facts" twin.json)" "$(jq -S "$facts" "$public/$name.json")"
done
expect 0 acrkit card convert "$public/mct-example-dump-file.txt" twin.mct
same "$(xargs <twin.mct)" "$(xargs <"$public/mct-example-dump-file.txt")"

# opens FILE KEYS: a card that hides these keys, A and B of one sector after another, is dumped whole with the file.
opens() {
    local hex
    kind=classic1k
    hex=$(yes "$2" | head -n 32 | paste - - | awk '{ printf "%096d%s78778869%s", NR, $1, $2 }' || true)
    lay_card "$hex"
    expect 0 card dump --keys "$public/$1" opened.mfd
    same "$(hex_of opened.mfd)" "$hex"
    expect 1 card restore "$public/$1"
    checked+=("$1")
}
opens std.keys "$(grep -E '^[0-9A-F]{12}' "$public/std.keys")"
for file in pm3-s20-empty-key.bin pm3-s50-empty-key.bin; do
    opens $file "$(hex_of "$public/$file" | fold -w 12)"
done

expect 0 acrkit --reader sim:acr32,card=mcu-t0 --json apdu --script "$public/test.script"
same "$(values header)" "$(grep '^A0' "$public/test.script" | cut -c 1-11 | tr -d ' ')"
checked+=(test.script)

for file in "$public"/*; do
    [[ " ${checked[*]} SOURCES auth-transcripts.tsv ndeflib-messages.hex " == *" ${file##*/} "* ]] ||
        fail "${file##*/} is not checked"
done
echo "${#checked[@]} files were read right"
