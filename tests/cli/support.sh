# shellcheck shell=bash
# Sourced by each test of the command line, whose first argument is the program.
set -euo pipefail
program=$(realpath "$1")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

sluice() { "$program" "$@"; }

fail() {
  echo "line ${BASH_LINENO[-2]}: $*" >&2
  exit 1
}

# same EXPECTED ACTUAL
same() { [[ $1 == "$2" ]] || fail "expected '$1', got '$2'"; }

# refused STATUS WORDS COMMAND...: it exits with STATUS, and says WORDS.
refused() {
  local expected=$1 words=$2 status=0 said
  shift 2
  said=$("$@" 2>&1) || status=$?
  [[ $status == "$expected" && $said == *"$words"* ]] ||
    fail "expected $expected and '$words', got $status and '$said'"
}

# interrupted ARGUMENTS...: the program, with a Ctrl-C as soon as it catches one. It must succeed,
# and say that it was cancelled. This needs /proc.
interrupted() {
  "$program" "$@" --json >summary &
  until [[ /proc/$!/exe -ef $program ]] && (("0x$(awk '/^SigCgt/ { print $2 }' /proc/$!/status)" & 2)); do
    sleep 0.01
  done
  kill -INT $!
  wait $! || fail "the interrupted run failed"
  grep -q "cancelled" summary || fail "the summary doesn't say that the run was cancelled"
}

# field NAME: that value of the JSON summary on standard input.
field() { sed -n "s/.*\"$1\":\"\{0,1\}\([^,\"}]*\).*/\1/p"; }

# grid WIDTH HEIGHT: a METIS file.
grid() {
  awk -v w="$1" -v h="$2" 'BEGIN {
    print w * h, 2 * w * h - w - h
    for (v = 1; v <= w * h; v++) {
      print (v > w ? v - w " " : "") ((v - 1) % w ? v - 1 " " : "") (v % w ? v + 1 " " : "") \
            (v + w <= w * h ? v + w : "")
    }
  }'
}

# recount GRAPH BLOCKS: the cut of an unweighted METIS file.
recount() {
  awk 'NR == FNR { block[FNR] = $1; next }
       FNR > 1 { for (i = 1; i <= NF; i++) cut += block[$i] != block[FNR - 1] }
       END { print cut / 2 }' "$2" "$1"
}
