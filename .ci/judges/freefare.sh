# shellcheck shell=bash
# For checks that run libfreefare on virtual cards. Source it after .ci/common.sh.
cmake/install-packages.sh build freefare
# shellcheck disable=SC2154 # .ci/common.sh makes $work
bridge=$work/libnfc_bridge.so
[[ -e build/CMakeCache.txt ]] || quietly make configure
quietly cmake --build build --target acrkit-cli acrkit-shared acrkit-sim-shared
cc -shared -fPIC -Wall -Wextra -Werror -Isdk/include .ci/judges/libnfc_bridge.c -o "$bridge" \
    -Lbuild -Wl,-rpath,"$PWD/build" -lacrkit-sim -lacrkit

# on_virtual_card SPEC COMMAND...: runs a program that uses libnfc on the virtual reader SPEC.
on_virtual_card() {
    VIRTUAL_READER=$1 LD_PRELOAD=$bridge "${@:2}"
}
