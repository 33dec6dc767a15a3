#!/usr/bin/env bash
# Usage: tests/bindings/push-cost.sh [BUILD]   Prints what a push costs in each language against C,
# with fennel on a mesh of 250,000 nodes. A machine's speed drifts, so each run is compared with one
# of C beside it, and the median of seven such pairs counts.
set -- "$(realpath "$(dirname "$0")/../..")" "$(realpath "${1:-build}")"
# shellcheck source=tests/install/support.sh
source "$1/tests/install/support.sh"
# shellcheck source=tests/bindings/drivers.sh
source "$source_dir/tests/bindings/drivers.sh"

./make_graph 500 graph.words >/dev/null
median() { sort -g | sed -n 4p; }
echo 'language  single push  CSR push of 1000'
for language in $languages; do
  for _ in {1..7}; do
    own=$(drive "$language" graph.words 5)
    echo "$own $(drive c graph.words 5)"
  done >measured
  printf '%-8s  %+10.0f%%  %+15.0f%%\n' "$language" \
    "$(awk '{ print 100 * ($1 / $3 - 1) }' measured | median)" \
    "$(awk '{ print 100 * ($2 / $4 - 1) }' measured | median)"
done
