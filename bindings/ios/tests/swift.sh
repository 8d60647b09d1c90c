#!/usr/bin/env bash
# Builds the Swift layer and the example for this computer, and runs them against virtual readers.
# Usage: swift.sh HEADERS BUILD LINK_FLAG...     HEADERS comes from make ios, BUILD from make; the flags add mbedTLS.
set -euo pipefail
headers=$(cd "$1" && pwd) build=$(cd "$2" && pwd)
link_flags=("${@:3}")
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

swift=(swiftc -warnings-as-errors -strict-concurrency=complete -module-cache-path "$work" -I "$headers" -I "$work")
"${swift[@]}" -module-name AcrkitSwift -emit-module -emit-module-path "$work/AcrkitSwift.swiftmodule" \
    -whole-module-optimization -c Sources/AcrkitSwift/*.swift -o "$work/layer.o"
run() {
    "${swift[@]}" -parse-as-library -import-objc-header "$work/acrkit/sim.h" "$@" "$work/layer.o" \
        "$build/libacrkit-sim.a" "$build/libacrkit.a" "${link_flags[@]}" -o "$work/checks"
    "$work/checks"
}
mkdir "$work/acrkit" && cp ../../sdk/include/acrkit/sim.h "$work/acrkit"
run tests/*.swift Example/*.swift
run ../../compatibility/release-1/*.swift
