#!/usr/bin/env bash
# What can be checked of Android without its SDK: make android's tests, and that the Java and C halves fit together.
# shellcheck source=.ci/common.sh
. "$(dirname "$0")/../common.sh"
export LC_ALL=C
unset ANDROID_HOME ANDROID_SDK_ROOT ANDROID_NDK_HOME ANDROID_NDK_ROOT

make android CMAKE_FLAGS=-DACRKIT_WERROR=ON
library=build-java/libacrkit_jni.so header=$work/natives.h
cat bindings/java/build/maven/headers/*.h >"$header"

# javac wrote the header from the native methods. JNI links by name alone, so only this finds a parameter that differs.
jdk=$(dirname "$(dirname "$(readlink -f "$(command -v javac)")")")
includes=(-I. -Isdk/include -I"$jdk/include" -I"$jdk/include/linux")
cc -fsyntax-only -include "$header" "${includes[@]}" bindings/java/jni/*.c
{ echo JNI_OnLoad; grep -oE 'Java_\w+' "$header"; } | sort >"$work/declared"
nm -D --defined-only --format=just-symbols $library | sort | diff "$work/declared" - ||
    fail "$library must export the native methods, and nothing else"
echo "The $(grep -c Java_ "$work/declared") native methods match their C functions"

[[ $(readelf -lW $library | awk '$1 == "LOAD" { print $NF }' | sort -u) == 0x4000 ]] ||
    fail "$library is not aligned for 16 KB pages"

for pair in arm64-v8a=elf64-littleaarch64 armeabi-v7a=elf32-littlearm x86_64=elf64-x86-64; do
    formats=$(llvm-objdump -f "build-android-without-ndk/${pair%=*}"/*.a | awk '/file format/ { print $NF }' | sort -u)
    [[ $formats == "${pair#*=}" ]] || fail "the archives for ${pair%=*} are $formats"
done
echo "The JNI library is aligned for 16 KB pages, and each ABI's archives are for that ABI"

java -Djava.library.path=build-java -cp build-java/acrkit.jar bindings/java/examples/SwipeServer.java
