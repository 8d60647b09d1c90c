#!/usr/bin/env bash
# Makes a stand-in for a Mac with Homebrew in the folder given, good enough to compile and link against: Zig's Darwin
# libc, and for each other library Debian's headers and a stub with the symbols of Debian's build.
set -euo pipefail
root=$1 brew=$1/opt/homebrew
libc=$("$(dirname "$0")/../cmake/fetch.sh" zig-libc)
mkdir -p "$root"/usr/{include,lib,bin} "$brew"/{include,lib/pkgconfig}

for folder in any-macos-any any-macos.13-any aarch64-macos.13-none; do cp -R "$libc/include/$folder/." "$root/usr/include"; done
for name in System m pthread dl; do cp "$libc/darwin/libSystem.13.tbd" "$root/usr/lib/lib$name.tbd"; done
printf '#!/bin/sh\necho 13.0\n' >"$root/usr/bin/sw_vers" # CMake asks it for the version
chmod +x "$root/usr/bin/sw_vers"

# stub DEBIAN_LIBRARY OUTPUT
stub() {
    local library symbols installed=${2#"$root"}
    library=$(gcc -print-file-name="lib$1.so")
    symbols=$(nm -D --defined-only "$library" | awk '$2 != "A" { sub(/@.*/, "", $3); print "_" $3 }' | paste -sd,)
    mkdir -p "$(dirname "$2")"
    {
        printf -- '--- !tapi-tbd\ntbd-version: 4\ntargets: [ arm64-macos ]\ninstall-name: "%s"\n' "$installed"
        printf 'exports:\n  - targets: [ arm64-macos ]\n    symbols: [ %s ]\n...\n' "$symbols"
    } >"$2"
}

# formula PKG_CONFIG_NAME LIBRARY HEADER...
formula() {
    stub "$2" "$brew/lib/lib$2.tbd"
    printf 'Name: %s\nDescription: stub\nVersion: %s\nCflags: -I%s\nLibs: -L%s -l%s\n' "$1" \
        "$(pkg-config --modversion "$1")" "$brew/include" "$brew/lib" "$2" >"$brew/lib/pkgconfig/$1.pc"
    (cd /usr/include && cp -R "${@:3}" "$brew/include")
}
formula sndfile sndfile sndfile.h
formula portaudio-2.0 portaudio portaudio.h
formula libusb-1.0 usb-1.0 libusb-1.0/libusb.h
formula cmocka cmocka cmocka.h
formula libcjson cjson cjson cjson/cJSON.h

# As with Homebrew, version 4 is on the usual paths and version 3 apart from them.
mkdir -p "$brew"/include/mbedtls "$brew"/opt/mbedtls@3/{include,lib}
touch "$brew/include/mbedtls/version.h"
cp -R /usr/include/{mbedtls,psa} "$brew/opt/mbedtls@3/include"
stub mbedcrypto "$brew/opt/mbedtls@3/lib/libmbedcrypto.tbd"

# Apple's framework is an old fork of pcsc-lite, with three headers and no allocation on the caller's behalf.
framework=$root/System/Library/Frameworks/PCSC.framework
mkdir -p "$framework/Headers"
for header in pcsclite.h winscard.h wintypes.h; do
    sed -E '/SCARD_AUTOALLOCATE|SCardFreeMemory/d; s/#include <(pcsclite|wintypes)\.h>/#include <PCSC\/\1.h>/' \
        "/usr/include/PCSC/$header" >"$framework/Headers/$header"
done
stub pcsclite "$framework/PCSC.tbd"
