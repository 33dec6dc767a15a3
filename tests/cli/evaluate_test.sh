#!/usr/bin/env bash
# shellcheck source=tests/cli/support.sh
source "$(dirname "$0")/support.sh"

# 1 2 3    0 1 0
# 4 5 6    0 1 2
grid 3 2 >'<b>&.graph'
graph='<b>&.graph'
printf '%s\n' 0 1 0 0 1 2 >blocks
summary=$(sluice evaluate "$graph" blocks --json --halos halos --permutation order)
for pair in cut=5 communication-volume=9 max-block-volume=4 boundary-nodes=6 \
  max-neighbor-blocks=2 pieces=4 split-blocks=1 balanced=1; do
  same "$pair" "${pair%=*}=$(field "${pair%=*}" <<<"$summary")"
done
same '2 5 6/1 3 4 6/3 5/' "$(tr '\n' / <halos)"
same '1 3 4/2 5/6/' "$(tr '\n' / <order)"
same 32 "$(sluice evaluate - blocks --hierarchy 2:2 --distances 4:10 --json <"$graph" | field cost)"

printf '\xef\xbb\xbf0\r1.0\r0\r0\r1e0\r2\r\r' >saved
same 5 "$(sluice evaluate "$graph" saved --json | field cut)"
refused 1 'there are 6 nodes, but 5 blocks' sluice evaluate "$graph" <(head -5 blocks)
refused 1 'one block and no id' sluice evaluate "$graph" <(printf '1 0\n2 1\n3 0\n')

printf '3 4\n1 2 3\n3 4\n1 2\n' >a.hgr
summary=$(sluice evaluate a.hgr <(printf '%s\n' 0 0 1 2) --json --halos halos)
same '2 4 3' "$(field communication-volume <<<"$summary") $(field boundary-nodes <<<"$summary") $(field pieces <<<"$summary")"
same '3/1 2 4/3/' "$(tr '\n' / <halos)"

printf '2 1 10 2\n1 1 2\n1 9 1\n' >two.graph
same 0 "$(sluice evaluate two.graph <(printf '0\n1\n') --json | field balanced)"

printf '3\n1 2 3\n2 3 4\n3 4 5\n' >a.mesh
sluice evaluate a.mesh <(printf '%s\n' 0 1 1) -q --other-blocks others
same '0/1/1/1/1/' "$(tr '\n' / <others)"

# The report is one page that fetches and runs nothing, in which names stay text.
printf 'x,y\r\n0,0\r\n1,0\r\n2,0\r\n0,1\r\n1,1\r\n2,1\r\n' >points.csv
sluice evaluate "$graph" blocks -q --report page.html --coordinates points.csv
same 3 "$(grep -o '<svg' page.html | wc -l)"
same 0 "$(grep -cE '<b>|<script|src=|href=|url\(' page.html || true)"
grep -q 'block 0 and block 1: 3' page.html || fail 'the heat map lacks a cell'
grep -q 'block 0: 3 of at most 3' page.html || fail 'the chart lacks a bar'
refused 1 '6 nodes, but 2 lines' sluice evaluate "$graph" blocks --report page.html --coordinates <(head -3 points.csv)
refused 1 'never overwrites' sluice evaluate "$graph" blocks --report ./blocks
