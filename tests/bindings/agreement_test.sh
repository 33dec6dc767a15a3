#!/usr/bin/env bash
# One graph gets the same blocks from every language as from the command line.
# shellcheck source=tests/install/support.sh
source "$(dirname "$0")/../install/support.sh"
# shellcheck source=tests/bindings/drivers.sh
source "$source_dir/tests/bindings/drivers.sh"

./make_graph 40 graph.words >graph.metis
for algorithm in fennel fennel multilevel multilevel; do
  "$prefix/bin/sluice" partition graph.metis -k 8 --algorithm $algorithm --quiet -o - | paste -sd ' '
done >expected
[[ $(sort -u expected | wc -l) == 2 && $(wc -w <expected) == $((4 * 40 * 40)) ]]

for language in $languages; do
  drive "$language" graph.words | sed 's/ $//' >"$language.blocks"
  cmp expected "$language.blocks"
done
