#!/usr/bin/env bash
# Options, help, exit statuses and standard output.
# shellcheck source=sdk/cli/tests/checks.sh
. "$(dirname "$0")/checks.sh"

expect 0 acrkit --version
grep -qE '^acrkit [0-9]+\.[0-9]+\.[0-9]+$' stdout || fail "no version"
expect 2 acrkit
out_is ''
err_has 'Usage: acrkit'
expect 0 acrkit --help
commands=()
while read -r command; do commands+=("$command"); done < <(sed -n '/^Commands:/,/^$/s/^  \([a-z][a-z0-9]*\) .*/\1/p' stdout)
((${#commands[@]} >= 10)) || fail "commands are missing"
for command in "${commands[@]}"; do
    expect 0 acrkit "$command" --help
    out_has "Usage: acrkit $command"
    expect 0 acrkit help "$command"
    out_has "Usage: acrkit $command"
done

# Options stand anywhere, in either form.
for line in '--json --reader sim:acr31 --after 7 sleep' 'sleep --after=0x7 --reader=sim:acr31 --json' \
    '--after 7h sleep --json --reader sim:acr31 --json --after 7h'; do
    # shellcheck disable=SC2086 # split into words
    expect 0 acrkit $line
    out_is '{"sleep_timeout":7}'
done

wrong() {
    expect 2 acrkit "${@:2}"
    err_has "$1"
    out_is ''
}
wrong "unknown command 'nap'" nap --after 5
wrong 'unknown option --soon' sleep --soon
wrong 'info does not take --after' --after 5 info
wrong '--after needs a value' sleep --after
wrong '--after needs a value' sleep --after --json
wrong '--after is given twice' sleep --after 5 --after 6
wrong '--json takes no value' sleep --json=yes
wrong "unexpected argument 'now'" sleep now
wrong 'an argument is missing' decode
for number in 3 21 -5 '' 5x 5.5 ' 5' 18446744073709551621; do
    wrong 'from 4 to 20' sleep --after "$number"
done
wrong "--from takes phone|reader, not 'card'" encode --from card -o x.wav 6E
wrong "unknown reader 'serial'" --reader serial:1 info
wrong 'needs a command' --reader pipe: info
wrong acr99 --reader sim:acr99 info
wrong '--bit-rate takes' --reader sim:acr31 info --bit-rate 9600
wrong '--level takes' --reader sim:acr31 info --level nan
wrong 'has none' --reader sim:acr39 info --record x.wav
[ ! -e x.wav ] || fail "a wrong command line made a file"

# No slip of the hand puts a key in a log.
KEY=0123456789ABCDEFFEDCBA9876543210
printf '# test\r\n%s\r\n%sZ\r\n' "${KEY:0:16}" "${KEY:16}" >bad.key
slip() {
    expect "$1" acrkit --reader sim:acr31 swipe "${@:3}"
    err_has "$2"
    never_shows "${KEY:0:8}"
    never_shows "${KEY:20:8}"
}
slip 2 'needs 16 bytes (32 hex digits), but the value has 17' --bdk "${KEY}00"
slip 2 'odd number' --bdk "${KEY}0"
slip 2 'character 33 is not a hex digit' --bdk "${KEY}G"
slip 2 'in quotes' --bdk "${KEY:0:16}" "${KEY:16}"
slip 2 'unknown option --bkd' "--bkd=$KEY"
slip 2 'unknown option --bdk...' "--bdk$KEY"
slip 2 'is not set' --bdk "env:$KEY"
slip 2 'NO_SUCH_KEY is not set' --bdk env:NO_SUCH_KEY
slip 1 'no file' --bdk "@$KEY"
slip 1 'cannot read missing.key' --bdk @missing.key
slip 1 'bad.key, line 3: character 17' --bdk @bad.key

# An error is text from outside too.
wrong "unknown command '\\x1B[2J'" $'\e[2J'

if [ -w /dev/full ]; then
    expect 1 bash -c 'acrkit --reader sim:acr31 info >/dev/full'
    err_has 'cannot write standard output: No space left'
fi
expect 1 bash -c 'acrkit --reader sim:acr31 info >&-'
err_has 'cannot write standard output'
