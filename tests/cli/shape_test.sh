#!/usr/bin/env bash
# Lower bounds, capacities, several weights, groups and the volume, from flags to figures.
# shellcheck source=tests/cli/support.sh
source "$(dirname "$0")/support.sh"

# ring NODES FORMAT AWK: a ring whose node i has the leading numbers that AWK gives.
ring() {
  awk -v n="$1" -v format="$2" "BEGIN { print n, n, format
    for (i = 1; i <= n; ++i) print $3, (i + n - 2) % n + 1, i % n + 1 }"
}
# counts FILE: the nodes in each block.
counts() { sort -n "$1" | uniq -c | awk '{ print $1 }' | xargs; }
ring 240 "" '""' >ring.graph
awk 'BEGIN { print 240, 240; for (i = 1; i <= 240; ++i) print i, i % 240 + 1, (i + 1) % 240 + 1 }' >ring.hgr

for algorithm in multilevel sketch; do
  for input in ring.graph ring.hgr; do
    run=(sluice partition "$input" --algorithm "$algorithm" -q -o blocks)
    "${run[@]}" -k 4 --imbalance 0.9 --underload 0
    same "60 60 60 60" "$(counts blocks)"
    "${run[@]}" -k 4 --imbalance 0.9
    (($(counts blocks | tr ' ' '\n' | sort -n | head -1) >= 54)) || fail "light: $(counts blocks)"
    "${run[@]}" --capacities 120:40:80
    same "120 40 80" "$(counts blocks)"
    refused 2 "capacities sum to 239, but the nodes weigh 240" "${run[@]}" --capacities 120:119
  done
done
printf '100\n140\n' >capacities
sluice partition ring.graph --capacities capacities -q -o blocks
same "100 140" "$(counts blocks)"
same 0 "$(sluice evaluate ring.graph blocks --underload 0.1 --json | field balanced)"
same 100 "$(sluice evaluate ring.graph blocks --json | field min-block-weight)"
refused 2 "leave one of them out" sluice partition ring.graph --capacities 200:200 --target-weights 0.5:0.5
refused 2 "can't honour option underload" sluice partition ring.graph -k 2 --algorithm fennel --underload 0.1
printf '3 2 10\n1 2\n5 1 3\n1 2\n' >lumpy.graph
refused 3 "weighs 2, below its least weight of 3" sluice partition lumpy.graph -k 2 --imbalance 0.9 --underload 0 -q

# The second weight lies in the first half of the ring, and may or may not be left there.
ring 240 "10 2" '1, (i <= 100)' >two.graph
sluice partition two.graph -k 2 --imbalances 0:1 -q -o blocks
same 2 "$(sluice evaluate two.graph blocks --imbalances 0:1 --json | field cut)"
sluice partition two.graph -k 2 --imbalance 0 --target-weights 0.5:0.9:0.5:0.1 -q -o blocks
same "120 120" "$(counts blocks)"
same "90 10" "$(counts <(head -100 blocks))"
printf '0:1 = 0.9\n' >tpwgts
same 1 "$(sluice evaluate two.graph blocks -k 2 --target-weights tpwgts --json | field balanced)"
same 0 "$(sluice evaluate two.graph blocks --json | field balanced)"
refused 2 "there are 3 imbalances, but a node has 2 weights" sluice partition two.graph -k 2 --imbalances 0:1:2

# Each of the first 20 nodes is tied to the one across the ring.
awk 'BEGIN { for (i = 0; i < 240; ++i) print i % 120 < 20 ? 1000 + i % 120 : -1 }' >groups
for input in ring.graph ring.hgr; do
  sluice partition "$input" -k 4 --groups groups -q -o blocks
  same "$(sed -n 1,20p blocks)" "$(sed -n 121,140p blocks)"
  same 0 "$(sluice evaluate "$input" blocks --groups groups --json | field split-groups)"
done
awk 'BEGIN { for (i = 0; i < 240; ++i) print (i >= 120) }' >halves
same 20 "$(sluice evaluate ring.graph halves --groups groups --json | field split-groups)"
sed 's/1/-1/' halves >half
refused 2 "group 0, which holds node 0, weighs 120" sluice partition ring.graph -k 3 --groups half
refused 2 "group 1000 has node" sluice partition ring.graph -k 2 --groups groups --fixed-blocks halves

# Only two places on the ring are cheap to cut, and they are far from the middle of the file.
ring 240 100 '((i + 90) % 120 < 2 ? 1 : 50)' >sized.graph
same 4 "$(sluice partition sized.graph -k 2 --objective volume --json -o blocks | field communication-volume)"
same 4 "$(sluice evaluate sized.graph blocks --json | field communication-volume)"
awk 'NR > 1 { print 3 * $1 }' sized.graph >sizes
same 12 "$(sluice partition ring.graph -k 2 --objective volume --node-sizes sizes --json -o blocks | field communication-volume)"
refused 2 "objective volume needs partition:multilevel" sluice partition ring.graph -k 2 --objective volume --algorithm sketch
refused 2 "set objective to volume" sluice partition ring.graph -k 2 --node-sizes sizes
same 2 "$(sluice partition ring.graph -k 8 --few-neighbors --json -o blocks | field max-neighbor-blocks)"

# Ctrl-C ends a timed search with its best partition.
if [[ -r /proc/self/status ]]; then
  rm blocks
  interrupted partition ring.graph -k 3 --time-limit 60 -o blocks
  same 240 "$(wc -l <blocks)"
fi
