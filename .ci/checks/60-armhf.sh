#!/usr/bin/env bash
# The C tests and examples of the core and the virtual readers on 32-bit ARM with NEON, under qemu.
# shellcheck source=.ci/common.sh
. "$(dirname "$0")/../common.sh"
cmake/install-packages.sh build arm

quietly cmake --preset armhf -DACRKIT_WERROR=ON
quietly cmake --build build-armhf
# These four would spend minutes in the emulated modem, which the others cover. They do run on arm64.
run_tests build-armhf --exclude-regex '^(reader-provision|reader-doctor|cards-classic|cards-ndef_tags)$'
