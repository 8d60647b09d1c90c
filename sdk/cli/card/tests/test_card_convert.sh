#!/bin/bash
# card convert: the same card in each tool's format.
# shellcheck source=sdk/cli/tests/checks.sh
. "$(dirname "$0")/../../tests/checks.sh"

files=$ROOT/test-vectors/dumps
convert() { expect 0 acrkit --json card convert "$@"; }

convert "$files/classic1k-blank.bin" out.mct
cmp out.mct "$files/classic1k.mct"
cp out.mct misnamed.bin
convert misnamed.bin out.mfd
cmp out.mfd "$files/classic1k-blank.bin"
convert out.mfd out.nfc
same "$(sed -n 3,7p out.nfc | xargs)" \
    'Device type: Mifare Classic UID: 11 22 33 44 ATQA: 00 04 SAK: 08 Mifare Classic type: 1K'

convert "$files/ntag213.nfc" tag.eml
tail -n +15 tag.eml | cmp - "$files/ntag213.hex"
same "$(head -n 3 tag.eml | xargs)" '00040402 01000F03 0000002C'
convert "$files/ntag213.hex" --as nfc -o tag.txt
same "$(grep -c -F -x -f "$files/ntag213.nfc" tag.txt)" 48

# The version, signature and counters in Proxmark's header last through the formats that have room for them.
convert "$files/proxmark-ultralight-ev1.bin" ev1.nfc
convert ev1.nfc ev1.eml
convert ev1.eml --as proxmark ev1.bin
cmp ev1.bin "$files/proxmark-ultralight-ev1.bin"

# A file that does not show its kind does not show where its secrets are.
head -c 1024 /dev/zero | tr '\0' U >plain.bin
expect 1 acrkit card convert plain.bin --as raw
err_has 'give --type'
convert plain.bin --type sle4428
out_has '55550000","withheld":["1022-1023"]'
expect 1 acrkit card convert plain.bin --type sle4442
expect 1 acrkit card convert plain.bin --type sle4428 plain.nfc
err_has 'cannot hold sle4428'

[[ $(acrkit card convert "$files/classic1k.json" 2>&1) != *'without cJSON'* ]] || skip "built without cJSON"
convert "$files/classic1k.json" out.mfd
cmp out.mfd "$files/classic1k-blank.bin"
convert ev1.bin ev1.json
convert ev1.json --as proxmark ev1.bin
cmp ev1.bin "$files/proxmark-ultralight-ev1.bin"
