#!/usr/bin/env bash
# Every call that changes a card, cancelled and interrupted at every 10 ms of its audio.
set -euo pipefail
cd "$(dirname "$0")/../.."
build/tests/cards-interrupted modem
