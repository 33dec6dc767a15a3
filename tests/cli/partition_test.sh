#!/usr/bin/env bash
# shellcheck source=tests/cli/support.sh
source "$(dirname "$0")/support.sh"
fennel() { sluice partition --algorithm fennel -q "$@"; }

# Large enough for many chunks. The cut is true, and no producer or thread count changes the blocks.
grid 300 200 >mesh.graph
cut=$(fennel mesh.graph -k 8 --json | field cut)
same "$(recount mesh.graph mesh.graph.part.8)" "$cut"
same "$cut" "$(sluice evaluate mesh.graph mesh.graph.part.8 --json | field cut)"
fennel - -k 8 --threads 1 <mesh.graph | cmp - mesh.graph.part.8
same 119500 "$(sluice check mesh.graph --json | field edges)"

# Tabs, CRLF, comments, trailing blanks and no last newline.
printf '%s' "$(sed -e 's/ /\t/; s/$/ \r/' -e '1i% title' -e '30000i % note' mesh.graph)" >messy.graph
fennel messy.graph -k 8 -o - | cmp - mesh.graph.part.8

# An empty line is an isolated node.
printf '3 1\n3\n\n1\n' >isolated.graph
same 3 "$(fennel isolated.graph -k 2 -o - | wc -l)"

sed '40001s/.*/0/' mesh.graph >bad.graph
refused 1 'bad.graph:40001: node 40000 lists neighbour 0' fennel bad.graph -k 2
sed '40001s/$/ x/' mesh.graph >bad.graph
refused 1 'bad.graph:40001:' fennel bad.graph -k 2
sed '6s/$/ 900 901/' mesh.graph >bad.graph
refused 1 'edge 5 -> 900 has no reverse edge' fennel bad.graph -k 2
fennel --symmetrize bad.graph -k 2 -o mended
head -n 50001 mesh.graph >bad.graph
refused 1 'declares 60000 nodes, but the file has 50000' fennel bad.graph -k 2
sed '1s/.*/60000 7/' mesh.graph >bad.graph
refused 1 'declares 7 edges, but the file has 119500' fennel bad.graph -k 2
[[ ! -e bad.graph.part.2 ]] || fail "a failed run left a result"

refused 1 "missing.graph" fennel missing.graph -k 2
refused 2 'did you mean "passes"' fennel mesh.graph -k 2 --pases 2
refused 2 'blocks is not set' fennel mesh.graph
refused 2 'is a pipe' fennel - -k 2 --passes 2 <mesh.graph
refused 2 'needs a hierarchy' sluice map mesh.graph -k 4
printf '2 1 10\n9 2\n1 1\n' >heavy.graph
refused 3 'node 1 weighs 9' fennel heavy.graph -k 2
same 2 "$(wc -l <heavy.graph.part.2)"

machine=(--hierarchy 4:2:1 --distances 1:10:100)
cost=$(sluice map mesh.graph "${machine[@]}" --algorithm multisection --json | field cost)
same "$cost" "$(sluice evaluate mesh.graph mesh.graph.part.8 "${machine[@]}" --json | field cost)"

# One weighted hypergraph, by net and by node.
printf '3 4 11\n5 1 2\n1 2 3\n7 3 4\n2\n1\n1\n2\n' >tiny.hgr
printf '4 3 11\n2 1 5\n1 1 5 2 1\n1 2 1 3 7\n2 3 7\n' >tiny.netl
same "$(fennel tiny.hgr -k 2 --json | field km1)" "$(fennel tiny.netl -k 2 --json | field km1)"
cmp tiny.hgr.part.2 tiny.netl.part.2
printf '2 1\n1\n2\n' >bad.netl
refused 1 'bad.netl:3: node 2 lists net 2' fennel bad.netl -k 2

# Ctrl-C in the middle of a run leaves nothing behind.
mkdir interrupted
{ head -n 100 mesh.graph && sleep 1; } |
  refused 124 '' timeout -s INT 0.3 "$program" partition - -k 2 -o interrupted/blocks
same '' "$(ls interrupted)"
