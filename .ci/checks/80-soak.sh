#!/usr/bin/env bash
# 25 hours of link time: at 48000 Hz that passes 2^32 samples, so a 32-bit counter would wrap.
# Then commands that are cut off at random, and every pair of faults.
set -euo pipefail
cd "$(dirname "$0")/../.."
build/tests/sim-soak $((25 * 60))
build/tests/link-recovery 500
build/tests/link-fault_pairs all
