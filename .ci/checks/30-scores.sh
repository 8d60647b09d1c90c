#!/usr/bin/env bash
# Two outside scores of the receiver, on signals that we did not make: linkscore varies the audio path, and senderscore
# the sender's timing. Options such as --seed N are passed on to both.
set -euo pipefail
cd "$(dirname "$0")/../.."
tools=$PWD/../shared/tools
if [ ! -d "$tools" ]; then
    echo "Skipped: there is no ../shared/tools"
    exit 0
fi
cmake/install-packages.sh linkscore
status=0
for score in linkscore senderscore; do
    /usr/bin/python3 -B "$tools/$score.py" build/acrkit "$@" || status=1
done
exit $status
