#!/usr/bin/env bash
# The installed driver works in a pcscd that runs as pcsc-lite 2.4 runs it: as a user of its own, with no home.
# shellcheck source=sdk/io/tests/rig/rig.sh
. "$(dirname "$0")/../../sdk/io/tests/rig/rig.sh"
enter_rig smartcard

as_its_own_user() {
    cmake --build "$ROOT/build" --target acrkit-products >/dev/null
    cmake --install "$ROOT/build" --prefix /run/prefix >/dev/null
    grep -qx SupplementaryGroups=audio /run/prefix/share/doc/acrkit/acrkit-pcscd.conf || fail "no drop-in gives it audio"
    install -d -o nobody /run/pcscd
    install -D -m 644 /run/prefix/share/doc/acrkit/acrkit-reader.conf /run/conf/acrkit
    chmod -R a+rwX "$UMOCKDEV_DIR" # pcscd makes a socket in the mock bus
    start setpriv --reuid nobody --regid nogroup --groups audio --no-new-privs env HOME=/nonexistent \
        pcscd --foreground --config /run/conf >pcscd.log 2>&1
    pcscd=$!
    wait_until readers_with_cards 1
    scripted 'ACS audio-jack reader 00 00' 00EE0000
    responses_are 6D00
    stop_pcscd
}

play_scene
on_bus as_its_own_user
