#!/usr/bin/env bash
# --max-memory bounds the peak of the whole process, whatever it writes.
# shellcheck source=tests/cli/support.sh
source "$(dirname "$0")/support.sh"

# A sanitizer's own memory would pass any limit.
sanitized=$(ldd "$program" | grep -c 'lib[at]san' || true)

# within MEBIBYTES ARGUMENT...: the command stays under that limit, if need be by a refusal that
# names memory. In that case `fitted` is false.
within() {
  local status=0
  command time -q -f %M -o peak "$program" "${@:2}" -q --max-memory "$1M" >printed 2>said || status=$?
  ((sanitized || $(<peak) <= $1 * 1024)) || fail "the peak was $(<peak) KiB under $1M: ${*:2}"
  fitted=true
  ((status == 0)) && return
  fitted=false
  same 1 $status
  grep -q 'memory.* [0-9]*M or more' said || fail "$(<said)"
}

# tightest ARGUMENT...: tries rising limits, up to the first that is enough.
tightest() {
  for limit in 8 9 10 11 12 14 16 20 24 32 48 64; do
    within $limit "$@"
    if $fitted; then return; fi
  done
  fail "no limit was enough: $*"
}

grid 600 500 >mesh.graph

# The permutation takes several passes, and comes out as in one.
for blocks in 3 700; do
  tightest partition mesh.graph -k $blocks --algorithm fennel -o blocks --permutation lean
  awk '{ print $1, NR }' blocks | sort -s -n -k1,1 |
    awk '{ printf "%s%s", NR == 1 ? "" : $1 == last ? " " : "\n", $2; last = $1 } END { print "" }' |
    cmp - lean
done
tightest partition mesh.graph -k 700 --threads 4 -o blocks --halos halos --permutation lean
tightest map mesh.graph --hierarchy 4:8 --distances 1:10 -o mapped --halos lean --permutation order

awk 'BEGIN { for (v = 300000; v > 0; v--) print v, (v - 1) % 600, int((v - 1) / 600) }' >mesh.xy
sluice evaluate mesh.graph blocks --report roomy.html --coordinates mesh.xy -q
tightest evaluate mesh.graph blocks --report lean.html --coordinates mesh.xy --halos lean
cmp roomy.html lean.html
cmp halos lean

awk 'BEGIN {
  print 90000
  for (e = 0; e < 90000; e++) { v = e + int(e / 300) + 1; print v, v + 1, v + 302, v + 301 }
}' >squares.mesh
tightest partition squares.mesh -k 4 -o elements --other-blocks corners
same 90601 "$(wc -l <corners)"

awk 'BEGIN { for (v = 1; v < 100000; v++) print "a-rather-long-name-" v, "a-rather-long-name-" v + 1 }' >path.txt
tightest convert path.txt path.graph --ids path.ids
same 100000 "$(sort -u path.ids | wc -l)"
tightest check mesh.graph

# One very long name is copied several times on its way out.
{ head -n 1000 path.txt && printf 'a-rather-long-name-1 %s\n' "$(head -c 1500000 /dev/zero | tr '\0' n)"; } >long.txt
tightest partition long.txt -k 2 --algorithm hash -o lean --permutation order

# The reported peak covers the opening of the input, and the other outputs.
within 64 partition path.txt -k 2 --algorithm hash -o lean --halos order --json
reported=$(grep -o '"peak-memory":[0-9]*' printed | cut -d: -f2)
((sanitized || reported + (1 << 20) >= $(<peak) * 1024)) || fail "$reported bytes for $(<peak) KiB"

# A limit above the system's gives way to it.
if ((!sanitized)); then
  (ulimit -v 22000 && sluice partition mesh.graph -k 8 -o lean --max-memory 1G --threads 1 --json) >printed
  grep -q 'address-space limit' printed || fail "$(<printed)"
fi

tightest cluster path.graph

# Seeds are answered in batches, whose text waits in TMPDIR.
seq 1 15 300000 >seeds
queries() { grep -o '"queries":.*\]' "$1"; }
sluice local mesh.graph --seed-nodes seeds --motif edge --json -o roomy >summary
tightest local mesh.graph --seed-nodes seeds --motif edge --json -o lean
cmp roomy lean
cmp <(queries summary) <(queries printed)
TMPDIR=missing refused 1 'set TMPDIR' sluice local mesh.graph --seed-nodes seeds --max-memory 64M -o lean
cmp roomy lean
seq 1 3000000 | sed 's/.*/1/' >seeds
within 12 local path.graph --seed-nodes seeds
same false $fitted

# A page that is refused leaves nothing on a stream.
sed -i '$s/ [0-9]*$/ x/' mesh.xy
same "" "$(sluice evaluate mesh.graph blocks --report - --coordinates mesh.xy 2>/dev/null)"

refused 2 "doesn't take --memory-in-use" sluice check mesh.graph --memory-in-use 0
