#!/usr/bin/env bash
# shellcheck source=tests/cli/support.sh
source "$(dirname "$0")/support.sh"
tight() { sluice partition -k 8 --algorithm sketch --max-memory 14200K --json "$@"; }

# A grid in a scattered order: node v becomes 7919 v modulo their number.
grid 500 400 | awk 'NR == 1 { print; n = $1; next }
  { for (i = 1; i <= NF; i++) row[(NR - 2) * 7919 % n] = row[(NR - 2) * 7919 % n] " " ($i - 1) * 7919 % n + 1 }
  END { for (v = 0; v < n; v++) print row[v] }' >scattered.graph
mkdir disk

# A pipe gets two passes from the disk, and nothing is left there. Eight boxes cut 1,700 edges.
tight - --passes 2 --spill disk -o piped < <(cat scattered.graph) >summary
same 2 "$(field passes <summary)"
same "$(recount scattered.graph piped)" "$(field cut <summary)"
(($(field spilled-bytes <summary) > 0 && $(field cut <summary) < 2400)) || fail "$(<summary)"
same "" "$(ls -A disk)"

# A named folder must work. The system's may be missing, or in memory, and then a note says so.
refused 1 "missing" tight scattered.graph --spill missing -o out
TMPDIR=missing tight scattered.graph -o out | grep -q 'merged blindly.*missing (TMPDIR)' || fail "no note"
if [[ $(stat -f -c %T /dev/shm) == tmpfs ]]; then
  TMPDIR=/dev/shm tight scattered.graph -o out | grep -q 'is itself in memory' || fail "no note"
fi
tight - --passes 2 --spill never -o out < <(cat scattered.graph) | grep -q 'no further pass' || fail "no note"

# A limit on the size of files stands for a full disk.
full() { (trap '' XFSZ && ulimit -f 256 && tight scattered.graph -o /dev/null "$@"); }
refused 1 "disk" full --spill disk
TMPDIR=disk full --spill auto | grep -q 'merged blindly' || fail "no note"

# Edge lists and hMETIS files are sorted on that disk, to the same rows as in memory.
awk 'NR > 1 { for (i = 1; i <= NF; i++) if ($i < NR) print NR - 1, $i }' scattered.graph >list.edges
awk 'NR == 1 { print $1, $1; next } 1' scattered.graph >nets.hgr
for input in list.edges nets.hgr; do
  sluice partition "$input" -k 8 --algorithm fennel -q -o roomy
  sluice partition "$input" -k 8 --algorithm fennel -q -o lean --max-memory 20M --spill disk
  cmp roomy lean
done
