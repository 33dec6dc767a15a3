#!/bin/bash
# shellcheck source=tests/cli/support.sh
source "$(dirname "$0")/support.sh"

printf '%s\n' '4 4 1' '2 5 3 -2' '1 5 4 1' '1 -2 4 3' '2 1 3 3' >camps.graph
for algorithm in multilevel gaec memetic; do
  sluice cluster camps.graph --algorithm $algorithm --json >summary
  same "0 0 1 1" "$(xargs <camps.graph.clusters)"
  same "-1 -2 0.5 2" "$(for name in cut lower-bound z-value clusters; do field $name <summary; done | xargs)"
done
same "0 0 1 1" "$(sluice cluster - -q <camps.graph | xargs)"

refused 1 "cluster" sluice partition camps.graph -k 2
refused 2 "time-limit" sluice cluster camps.graph --algorithm gaec --time-limit 1

# Ctrl-C delivers the best so far. The signal waits until the program catches it.
awk 'BEGIN { print 9, 36, 1
  for (u = 1; u <= 9; u++) { for (v = 1; v <= 9; v++) if (u != v) printf "%d %d ", v, (u * v + u + v) % 5 < 3 ? 1 : -1; print "" }
}' >frustrated.graph
if [[ -r /proc/self/status ]]; then
  interrupted cluster frustrated.graph --algorithm memetic --time-limit 60
  same 9 "$(wc -l <frustrated.graph.clusters)"
fi

# Huge weights are hard constraints, and the others still count: 1 and 2 stay together, though
# that costs, and 3 and 4 part.
for huge in 1e15 1e20 1.7e308; do
  printf '%s\n' "1 2 $huge" '1 3 0.004' '2 3 -0.001' '3 5 -0.002' '4 5 0.003' '1 5 -0.001' >tied.edges
  for algorithm in multilevel gaec memetic; do
    same -0.003 "$(sluice cluster tied.edges --algorithm $algorithm --json | field cut)"
  done
  printf '%s\n' "3 4 -$huge" '1 4 0.002' >>tied.edges
  same '0 0 0 1 1' "$(sluice cluster tied.edges -q -o - | cut -d' ' -f2 | xargs)"
done
