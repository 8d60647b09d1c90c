#!/usr/bin/env bash
# Usage: build.sh java    [CMAKE FLAG...]   the jar and the JNI library for this machine, with their tests
#        build.sh android [CMAKE FLAG...]   the AAR; without Android's tools, what can be built, and what was left out
set -euo pipefail
cd "$(dirname "$0")/../.."
target=${1:-}
flags=("${@:2}")
jobs=${JOBS:-$(getconf _NPROCESSORS_ONLN)}
abis=(arm64-v8a armeabi-v7a x86_64)
sdk=${ANDROID_HOME:-${ANDROID_SDK_ROOT:-}}
ndk=${ANDROID_NDK_HOME:-${ANDROID_NDK_ROOT:-}}

# build FOLDER FLAG...
build() {
    cmake -S . -B "$@" --log-level=WARNING --no-warn-unused-cli -DCMAKE_RULE_MESSAGES=OFF -DCMAKE_TARGET_MESSAGES=OFF \
        -DACRKIT_JNI=ON -DACRKIT_{DESKTOP,TESTS,SHARED,INSTALL}=OFF \
        ${flags[@]+"${flags[@]}"} >/dev/null
    cmake --build "$1" --parallel "$jobs" --target acrkit-jni
}

# build_abi ABI FOLDER TOOLCHAIN FLAG...
build_abi() {
    echo "Compiling for $1"
    build "$2" -DCMAKE_TOOLCHAIN_FILE="$3" -DACRKIT_SIM=OFF -DACRKIT_BUNDLE_MBEDTLS=ON "${@:4}"
}

# The argument is "all" to take in the classes that need Android's API.
build_java() {
    local modules=(--projects java) log=build-java/maven.log
    [[ $1 != all ]] || modules=(--projects 'java,android/library,android/sample')
    cmake/install-packages.sh build java
    echo "Building and testing the Java binding"
    build build-java
    rm -f bindings/{java,android/*}/build/maven/vm.log
    if ! mvn --batch-mode --no-transfer-progress -f bindings "${modules[@]}" verify >$log 2>&1; then
        grep -E '^\[(ERROR|WARN)' $log || cat $log
        echo "Failed; see $log" >&2
        exit 1
    fi
    grep -E 'Tests run:.*Skipped: [0-9]+$' $log
    test -s bindings/java/build/maven/vm.log
    if find bindings -name vm.log -exec cat {} + | grep -E 'WARNING|Warning'; then
        echo "Failed: -Xcheck:jni gave those warnings" >&2
        exit 1
    fi
    cp bindings/java/build/maven/acrkit-*.jar build-java/acrkit.jar
}

with_gradle() {
    (cd bindings/android && gradle :acrkit:assembleRelease :sample:assembleDebug)
    echo "Built:    $(ls bindings/android/library/build/outputs/aar/*-release.aar), for ${abis[*]}"
    echo "          $(ls bindings/android/sample/build/outputs/apk/debug/*.apk)"
    echo "Left out: the tests; make java runs them on this machine"
}

with_ndk() {
    for abi in "${abis[@]}"; do
        build_abi "$abi" "build-android/$abi" "$ndk/build/cmake/android.toolchain.cmake" \
            -DANDROID_ABI="$abi" -DANDROID_PLATFORM=android-23 -DANDROID_STL=none
    done
    native="build-android/*/libacrkit_jni.so, with the NDK, for ${abis[*]}"
    missing="AAR or APK"
}

without_ndk() {
    cmake/install-packages.sh clang
    local mbedtls
    mbedtls=$(cmake/fetch.sh mbedtls)
    for abi in "${abis[@]}"; do
        build_abi "$abi" "build-android-without-ndk/$abi" "$PWD/cmake/toolchains/android-without-ndk.cmake" \
            -DACRKIT_ABI="$abi" -DACRKIT_MBEDTLS_SOURCE="$mbedtls"
    done
    native="the core, its ciphers and the JNI layer for ${abis[*]}, against musl's headers
               in place of Android's: the archives in build-android-without-ndk are not for a device"
    missing="libacrkit_jni.so for Android, AAR or APK"
}

if [[ $target == java ]]; then
    build_java core
    echo "Built $(echo build-java/libacrkit_jni.*) and build-java/acrkit.jar"
elif [[ $target != android ]]; then
    echo "Usage: $0 java|android [CMAKE FLAG...]" >&2
    exit 2
elif [[ -d $sdk ]] && command -v gradle >/dev/null; then
    with_gradle
else
    build_java all
    if [[ -d $ndk ]]; then with_ndk; else without_ndk; fi
    cat <<END
Android's SDK (ANDROID_HOME) and gradle are not both installed, so this is a partial build, and makes no AAR.
Ran:           the JUnit tests on this machine's JVM under -Xcheck:jni: the Java API and the JNI layer against
               virtual readers, and the logic of the audio and USB drivers behind their seams
Only compiled: the classes that call Android, and the sample, against Android 14's own classes and checked for API 23;
               $native
Neither:       the Gradle files. So there is no $missing
For servers and unit tests: build-java/acrkit.jar and $(echo build-java/libacrkit_jni.*)
END
fi
