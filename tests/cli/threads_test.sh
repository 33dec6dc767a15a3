#!/usr/bin/env bash
# A file large enough for a second thread to parse and check it ahead of the algorithm.
# shellcheck source=tests/cli/support.sh
source "$(dirname "$0")/support.sh"
blocks() { sluice partition -k 8 -q -o - "$@"; }

grid 500 450 >mesh.graph
sed -e '70000i % a comment' -e '150000s/$/.0/' mesh.graph >untidy.graph
for algorithm in fennel buffered; do
  blocks mesh.graph --algorithm $algorithm --threads 1 >expected
  blocks mesh.graph --algorithm $algorithm --threads 2 | cmp - expected
  blocks untidy.graph --algorithm $algorithm --threads 2 | cmp - expected
done

sed '200001s/ 200500$//' mesh.graph >lopsided.graph
refused 1 'edge 200500 -> 200000 has no reverse' blocks lopsided.graph --algorithm fennel --threads 2
sed '200001s/$/ 225001/' mesh.graph >beyond.graph
refused 1 'beyond.graph:200001: node 200000 lists neighbour 225001' \
  blocks beyond.graph --algorithm fennel --threads 2

# These take the multilevel engine's parallel paths: lanes, stretches of borders, and groups of blocks.
grid 220 200 >small.graph
for count in 8 600; do
  sluice partition small.graph -k $count --algorithm multilevel -q -o expected --threads 1
  sluice partition small.graph -k $count --algorithm multilevel -q -o - --threads 2 | cmp - expected
done
