#!/usr/bin/env bash
# The long form of the sweep for keys in errors: every way of writing a key, to every option.
set -euo pipefail
cd "$(dirname "$0")/../.."
bash sdk/cli/tests/test_secrets.sh all
