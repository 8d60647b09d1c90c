# shellcheck shell=bash
# Checks for tests of the program. A test sources this file, and is then in an empty folder of its own, with the
# program on its PATH as `acrkit` and the project in $ROOT. The first check that fails ends it.
set -euo pipefail
ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../../.." && pwd)
PATH=$(cd "$(dirname "${ACRKIT:-$ROOT/build/acrkit}")" && pwd):$PATH
SCRATCH=$(mktemp -d)
background=()
clean_up() {
    ((${#background[@]} == 0)) || kill "${background[@]}" 2>/dev/null || true
    rm -rf "$SCRATCH"
}
trap clean_up EXIT
cd "$SCRATCH"
last_command=

fail() {
    local frame=$((${#BASH_LINENO[@]} - 2))
    echo "${BASH_SOURCE[frame + 1]}:${BASH_LINENO[frame]}: $*"
    echo "after: $last_command"
    tail -n 20 "$SCRATCH/stdout" "$SCRATCH/stderr" 2>/dev/null
    exit 1
} >&2

skip() {
    echo "Skipped: $*"
    exit 77
}

# expect STATUS COMMAND...: runs it, keeping its output in the files stdout and stderr.
expect() {
    local wanted=$1 status=0
    shift
    last_command=$*
    "$@" >"$SCRATCH/stdout" 2>"$SCRATCH/stderr" || status=$?
    [ "$status" = "$wanted" ] || fail "exit status $status, not $wanted"
}

# Each takes plain text, and looks at the output of the last `expect`.
out_has() { grep -qF -- "$1" "$SCRATCH/stdout" || fail "stdout lacks: $1"; }
err_has() { grep -qF -- "$1" "$SCRATCH/stderr" || fail "stderr lacks: $1"; }
out_is() { same "$(cat "$SCRATCH/stdout")" "$1"; }
err_is() { same "$(cat "$SCRATCH/stderr")" "$1"; }
never_shows() { ! grep -qiF -- "$1" "$SCRATCH/stdout" "$SCRATCH/stderr" || fail "the output shows: $1"; }

same() { [ "$1" = "$2" ] || fail "got '$1', not '$2'"; }

# values KEY: prints that JSON key's string, number or boolean from each line that has it.
values() { sed -nE 's/.*[{,]"'"$1"'":("(([^"\\]|\\.)*)"|([^,}]*)).*/\2\4/p' "$SCRATCH/stdout"; }

# json_is KEY VALUE...: the key has just these values, one a line.
json_is() { same "$(values "$1")" "$(shift && printf '%s\n' "$@")"; }

# start COMMAND...: runs it in the background until the test ends. Its process ID is in $!.
start() {
    "$@" &
    background+=($!)
}

# wait_until COMMAND...: for up to a minute.
wait_until() {
    local deadline=$((SECONDS + 60))
    until "$@"; do
        ((SECONDS < deadline)) || fail "waited in vain for: $*"
        sleep 0.05
    done
}

# BSD's wc pads its numbers with blanks.
wc() { command wc "$@" | sed 's/^ *//'; }

# is_longer_than FILE BYTES
is_longer_than() { [ -f "$1" ] && [ "$(wc -c <"$1")" -gt "$2" ]; }

needs_sound_files() {
    [[ $(acrkit decode /dev/null 2>&1) != *'without libsndfile'* ]] || skip "built without libsndfile"
}
