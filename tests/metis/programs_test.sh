#!/usr/bin/env bash
# Runs gpmetis, mpmetis and gmsh as they are, and with libsluice_metis (the second argument) preloaded.
library=$(realpath "$2")
# shellcheck source=tests/cli/support.sh
source "$(dirname "$0")/../cli/support.sh"

# preloaded SYMBOL COMMAND...: runs it, and requires that the loader bound SYMBOL to our library.
preloaded() {
  LD_DEBUG=bindings LD_DEBUG_OUTPUT=bindings LD_PRELOAD=$library "${@:2}"
  grep -qh "to $library .*\`$1'" bindings.* || fail "$2 didn't bind $1 to our library"
  rm bindings.*
}
edgecut() { sed -n 's/.*[Ee]dgecut: \([0-9]*\).*/\1/p'; }
# no_worse WHAT OURS THEIRS
no_worse() {
  echo "$1: cut $2 with Sluice, $3 with METIS"
  ((100 * $2 <= 110 * $3)) || fail "$1 cuts too much"
}

grid 60 50 >a.graph
theirs=$(gpmetis a.graph 7 | edgecut)
ours=$(preloaded METIS_PartGraphKway gpmetis -seed=3 a.graph 7 | edgecut)
no_worse gpmetis "$ours" "$theirs"
same "$ours" "$(recount a.graph a.graph.part.7)"
sluice partition a.graph -k 7 --seed 3 -q -o - | cmp - a.graph.part.7

theirs=$(gpmetis -ptype=rb a.graph 7 | edgecut)
no_worse 'gpmetis -ptype=rb' "$(preloaded METIS_PartGraphRecursive gpmetis -ptype=rb a.graph 7 | edgecut)" "$theirs"
preloaded METIS_PartGraphKway gpmetis -contig a.graph 23 >/dev/null
same 23 "$(sluice evaluate a.graph a.graph.part.23 --json | field pieces)"

cat >square.geo <<'GEO'
Point(1) = {0, 0, 0, 0.03}; Point(2) = {1, 0, 0, 0.03};
Point(3) = {1, 1, 0, 0.03}; Point(4) = {0, 1, 0, 0.03};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1, 2, 3, 4}; Plane Surface(1) = {1}; Physical Surface(1) = {1};
GEO
# Of version 2.2's triangles, the last tag is the partition and the last three fields the nodes.
triangles() { awk '/^\$Elements/, /^\$EndElements/ { if (NF > 5 && $2 == 2) print }' "$1"; }
mesh=(gmsh -2 square.geo -part 6 -format msh22 -v 1 -o)
"${mesh[@]}" theirs.msh
preloaded METIS_PartGraphKway "${mesh[@]}" ours.msh
for side in theirs ours; do
  { triangles $side.msh | wc -l && triangles $side.msh | awk '{ print $(NF - 2), $(NF - 1), $NF }'; } >$side.mesh
  triangles $side.msh | awk '{ print $7 - 1 }' >$side.part
  sluice evaluate $side.mesh $side.part --json >$side.json
done
same 6 "$(field blocks <ours.json)"
no_worse gmsh "$(field cut <ours.json)" "$(field cut <theirs.json)"

for graph in dual nodal; do
  command=(mpmetis "-gtype=$graph" -ncommon=2 ours.mesh 5)
  theirs=$("${command[@]}" | edgecut)
  ours=$(preloaded "METIS_PartMesh${graph^}" "${command[@]}" | edgecut)
  no_worse "mpmetis -gtype=$graph" "$ours" "$theirs"
  sluice partition ours.mesh -k 5 --mesh-graph $graph -q -o $graph.first --other-blocks $graph.second
  files=("ours.mesh.epart.5" "ours.mesh.npart.5")
  [[ $graph == dual ]] || files=("${files[1]}" "${files[0]}")
  cmp $graph.first "${files[0]}"
  cmp $graph.second "${files[1]}"
done
