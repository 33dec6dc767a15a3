#!/usr/bin/env bash
# shellcheck source=tests/cli/support.sh
source "$(dirname "$0")/support.sh"

grid 600 500 >mesh.graph
cut=$(sluice partition - -k 8 --algorithm sketch -o piped --json <mesh.graph | field cut)
same "$(recount mesh.graph piped)" "$cut"
sluice partition mesh.graph -k 8 --algorithm sketch -q -o - | cmp - piped
refused 1 'sketch needs about 1' sluice partition mesh.graph -k 8 --max-memory 9M --algorithm sketch
sluice partition mesh.graph -k 8 --max-memory 7700K --json | grep -q 'raise max-memory'

# The process stays under its limit. A sanitizer's own memory would not.
if ! ldd "$program" | grep 'lib[at]san'; then
  command time -f %M -o peak "$program" partition mesh.graph -k 8 --max-memory 20M --algorithm sketch --passes 2 --threads 2
  (($(<peak) <= 20 * 1024)) || fail "the peak was $(<peak) KiB"
fi
