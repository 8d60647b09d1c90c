#!/usr/bin/env bash
# Lints the Swift layer, runs it against virtual readers, and builds a project that takes the package by its git URL.
# The compiler is Debian 13's, in a root of its own.
# shellcheck source=.ci/common.sh
. "$(dirname "$0")/../common.sh"

if ! unshare --mount true 2>/dev/null; then
    echo "Skipped: the Swift checks, because their compiler needs root and a mount namespace"
    exit 0
fi
cmake/install-packages.sh swift
root=$(cmake/fetch.sh swift)
quietly make ios
quietly make

in_root() {
    # shellcheck disable=SC2016 # the inner shell expands them
    unshare --mount sh -ec 'mount -t proc proc "$0/proc"; mount --bind -o ro . "$0/mnt"; mount --bind "$1" "$0/tmp"
        shift; exec chroot "$0" "$@"' "$root" "$work" env -i -C /mnt PATH=/usr/bin HOME=/tmp "$@"
}
in_root swift format lint --strict --configuration bindings/ios/.swift-format --recursive Package.swift bindings/ios .ci/outside-swift
in_root bindings/ios/tests/swift.sh build-ios-without-sdk/Headers build -lmbedcrypto

mkdir "$work/acrkit"
git ls-files -z | xargs -0 cp --parents -t "$work/acrkit"
git -C "$work/acrkit" init --quiet --initial-branch main
git -C "$work/acrkit" add --all
git -C "$work/acrkit" -c user.name=check -c user.email=check@example.org commit --quiet --message 'The checkout'
cp -R .ci/outside-swift "$work/app"
in_root swift build --package-path /tmp/app >"$work/built" 2>&1 || { tail -n 40 "$work/built"; fail "the package"; }
if grep warning: "$work/built"; then fail "the package gives its users warnings"; fi
printed=$(in_root /tmp/app/.build/debug/App)
[[ $printed == *';411111******1111='* && $printed == *acr99* ]] || fail "the outside project printed: $printed"
echo "A project that takes the package by its git URL reads a swipe"
