#!/bin/bash
# card dump and restore.
# shellcheck source=sdk/cli/tests/checks.sh
. "$(dirname "$0")/../../tests/checks.sh"

card() { acrkit --reader "sim:$reader" card "$@"; }

reader=acr32,card=sle4428,state=source
expect 0 card write --at 100 --data 0102030405 --code FFFF
expect 0 card code --code FFFF --new-code BEEF
expect 0 card dump --code BEEF
out_has 'acrkit card image 1'
out_has 'FF FF -- --  |'
expect 0 card dump --code BEEF --json
never_shows BEEF
expect 0 card read --code BEEF --at 1020 --length 4
out_has 'FF FF -- --'
expect 0 card read --code BEEF --at 1020 --length 4 --json
never_shows BEEF
expect 0 card dump --code BEEF --reveal
out_has 'BE EF'
expect 0 card dump --code BEEF image
same "$(find image -perm 600)" image
expect 0 card dump -o image.bin
same $(($(wc -c <image.bin))) 1024
expect 0 card dump --at 100 --length 5 part.bin
err_has 'does not record --at'

# The target keeps its own code.
reader=acr32,card=sle4428,state=target
expect 0 card restore image --code FFFF --json
json_is changed 5
err_has '(code) differ'
expect 0 card restore image.bin --code FFFF --json
json_is changed 0
err_is ''
expect 0 card dump copy.bin
cmp image.bin copy.bin

# No file can harm the ATR or the counter, and a locked byte stops it before the first write.
head -c 1024 /dev/zero >zeros.bin
expect 1 card restore zeros.bin --code FFFF
err_has 'byte 4'
expect 0 card dump copy.bin
cmp image.bin copy.bin
echo '03FC: 00 00 00 00' >tail.txt
expect 0 card restore tail.txt --code FFFF --json
json_is changed 1
json_is left_different 3
expect 0 card code --code FFFF

# A failed dump leaves the old file.
reader=acr32,card=sle4428,pull=3
expect 1 card dump copy.bin
cmp image.bin copy.bin
expect 1 card dump missing/image

reader=acr32,card=sle4442
expect 1 card restore image --code FFFF
err_has 'the card is sle4442'
expect 1 card restore image.bin --code FFFFFF
err_has 'last byte of sle4442'
head -n 20 image >short
expect 1 card restore short
err_has 'cut short'
head -c 200 image.bin >unnamed
expect 1 card restore unnamed --code FFFFFF
err_has 'holds 200 bytes, but the card is sle4442'

# What od writes, and the same as a Windows editor saves it.
head -c 128 image.bin >small.bin
od -Ax -tx1 small.bin >od.txt
sed 's/$/\r/' od.txt | iconv -t UTF-16 >windows.txt
for file in od.txt windows.txt; do
    reader=acr32,card=at24c01,state=$file.state
    expect 0 card restore --type at24c01 "$file"
    expect 0 card dump --type at24c01 copy.bin
    cmp small.bin copy.bin
done

reader=acr35,card=classicmini,state=tag
expect 0 card write --at 16 --data AA
expect 0 card dump tag.image
expect 0 card write --at 16 --data BB
expect 0 card write --at 300 --data BB
expect 0 card restore tag.image --json
json_is changed 2
expect 0 card read --at 16 --length 1 --key FFFFFFFFFFFF --json
json_is data AA

# Six commands are enough only if the code is presented once.
echo '0040: AA' >byte.txt
reader=acr32,card=sle4442,pull=7
expect 0 card restore byte.txt --code FFFFFF

# A dump goes on past a closed zone, and a restore leaves that zone alone.
reader=acr32,card=at88sc153,state=zones
expect 0 card write --type at88sc153 --at 127 --data AABB
expect 0 card write --type at88sc153 --at 205 --data BF --code FFFFFF --irreversible
expect 0 card dump --type at88sc153 zones.txt --json
out_has '"unread":["64-127"]'
err_has 'partial'
grep -q '^0080: BB' zones.txt || fail "the zone after the closed one was not read"
expect 1 card dump --type at88sc153 zones.bin
err_has 'cannot mark'
expect 0 card restore zones.txt --json
json_is changed 0

# apdutool's scripts run.
expect 0 acrkit --reader sim:acr32,card=mcu-t0 --json apdu --script "$ROOT/test-vectors/dumps/javacard.scr"
json_is sw 9000
