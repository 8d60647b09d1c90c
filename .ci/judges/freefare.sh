# shellcheck shell=bash
# For checks that run libfreefare on virtual cards. Source it after .ci/common.sh.
cmake/install-packages.sh build freefare
# shellcheck disable=SC2154 # .ci/common.sh makes $work
bridge=$work/judges/libnfc_bridge.so
[[ -e build/CMakeCache.txt ]] || quietly make configure
quietly cmake --build build --target acrkit-cli acrkit-shared acrkit-sim-shared
quietly cmake -S .ci/judges -B "$work/judges"
quietly cmake --build "$work/judges"

# on_virtual_card SPEC COMMAND...: runs a program that uses libnfc on the virtual reader SPEC.
on_virtual_card() {
    VIRTUAL_READER=$1 LD_PRELOAD=$bridge "${@:2}"
}
