#!/usr/bin/env bash
# Usage: tests/bindings/push-cost.sh [BUILD]   Prints each language's best time for a node, with
# fennel on a mesh of 250,000 nodes. The languages take turns, so that they share any disturbance.
set -- "$(realpath "$(dirname "$0")/../..")" "$(realpath "${1:-build}")"
# shellcheck source=tests/install/support.sh
source "$1/tests/install/support.sh"
# shellcheck source=tests/bindings/drivers.sh
source "$source_dir/tests/bindings/drivers.sh"

./make_graph 500 graph.words >/dev/null
for _ in 1 2 3; do
  for language in $languages; do echo "$language $(drive "$language" graph.words 15)"; done
done >measured
echo 'language   single push   CSR push of 1000'
for language in $languages; do
  awk -v name="$language" '
    !($1 in one) || $2 < one[$1] { one[$1] = $2 }
    !($1 in csr) || $3 < csr[$1] { csr[$1] = $3 }
    END { printf "%-8s %5.1f ns %+3.0f%%   %5.1f ns %+3.0f%%\n", name, one[name],
          100 * (one[name] / one["c"] - 1), csr[name], 100 * (csr[name] / csr["c"] - 1) }' measured
done
