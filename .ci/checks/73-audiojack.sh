#!/usr/bin/env bash
# The drop-in for ACS's library, as an app gets it. Its signatures and its apps are tested within `make android`.
# shellcheck source=.ci/common.sh
. "$(dirname "$0")/../common.sh"
module=$PWD/bindings/android/audiojack
published=$PWD/build-android/repository/org/acrkit/acrkit-audiojack
[[ -d $published ]] || quietly make android

mkdir "$work/classes"
(cd "$work" && jar xf "$published"/*/*.aar && cd classes && jar xf ../classes.jar)
diff -r --exclude=META-INF "$module/build/maven/classes" "$work/classes" ||
    fail "the AAR's classes are not those that were tested"
grep -q '<artifactId>acrkit-android</artifactId>' "$published"/*/*.pom || fail "the POM must bring acrkit-android"

# An app's build fills in its own ID. The keep rules that aapt2 writes name each class that the manifest declares.
sed 's/[$]{applicationId}/com.example.app/' "$work/AndroidManifest.xml" >"$work/merged.xml"
aapt2 link -I /usr/share/android-framework-res/framework-res.apk --manifest "$work/merged.xml" \
    --proguard "$work/keep.pro" -o "$work/app.apk"
provider=$(awk '$1 == "-keep" { print $3 }' "$work/keep.pro")
[[ -f $work/classes/${provider//.//}.class ]] || fail "the manifest must declare the provider that finds the Context"
echo "The drop-in's AAR has the tested classes, declares $provider, and brings acrkit-android"
