#!/usr/bin/env bash
# What users of METIS type works, or gets an answer that gives our spelling.
# shellcheck source=tests/cli/support.sh
source "$(dirname "$0")/support.sh"

grid 10 10 >g.graph
while read -r flag advice; do
  refused 2 "$advice" sluice partition g.graph -k 2 "$flag"
done <<'END'
-objtype=cut --objective
-obj=vol --objective
--objtype=vol --objective
-ondisk --max-memory
-ufactor=30 --imbalance 0.03
-contig --contiguous
-tpwgts=t --target-weights
-ncommon=3 --common-nodes
-gtype=nodal --mesh-graph
-seed=1 --seed
-output=x --output
-out=x --output
-output_filename=x --output
-objective --objective
-halos=h --halos
END
refused 2 '-k 8' sluice partition g.graph 8
same g.graph "$(ls)"
sluice partition g.graph -k2 -q -oblocks --seed=1
sluice partition g.graph -k=2 -q -o=again --seed 1
cmp blocks again

# An imbalance that is large enough to be a factor, a percentage or a ufactor is questioned.
refused 0 'was 0.05 (a factor of 1.05) meant?' sluice partition g.graph -k 4 --imbalance 1.05
refused 0 '0.03 (3%)' sluice partition g.graph -k 4 --imbalance 3 --algorithm fennel
refused 0 "0.03 (METIS's ufactor 30)" sluice evaluate g.graph blocks --imbalance 30
same '' "$(sluice partition g.graph -k 4 --imbalance 0.5 --json | field note)"

# sizes CONTENT FLAG...: the blocks' sizes under that tpwgts file.
sizes() {
  printf '%b' "$1" >targets
  sluice "${@:2}" g.graph --target-weights targets --imbalance 0 -q -o - | sort | uniq -c |
    awk '{ print $1 }' | xargs
}
same '25 75' "$(sizes '1 = .75\r\n0 = .25\r\n' partition)"
same '10 10 40 40' "$(sizes '% the rest is shared\n0-1=0.1\n' partition -k 4)"
same '20 20 40 20' "$(sizes '2:0 = 0.4\n' map --hierarchy 2:2 --distances 1:10)"
same '20 20 60' "$(sizes '0 - 2 : 0-0 = 0.1\n2=0.3\n' partition -k 3)"
refused 1 ':2: block 2 is out of range' sluice partition g.graph -k 2 --target-weights <(printf '0=.5\n2=.5\n')
refused 1 'leaves nothing' sluice partition g.graph -k 3 --target-weights <(echo 0-1=.5)
refused 1 'constraint 1 is out of range' sluice partition g.graph -k 2 --target-weights <(echo 0:1=.5)
printf '4 0 10 2\n1 1\n1 1\n1 1\n1 1\n' >two.graph
same 1 "$(sluice partition two.graph -k 2 --target-weights <(echo 0:0-1=.25) --imbalance 0 -q -o - | grep -c 0)"
refused 3 'above its limit' sluice partition two.graph -k 2 --target-weights <(echo 0:0=.25) --imbalance 0 -q
