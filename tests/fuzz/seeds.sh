#!/usr/bin/env bash
# Usage: seeds.sh FOLDER   Writes each target's first inputs. Their first bytes pick the options.
set -euo pipefail
mkdir -p "$1"/{node_formats,arc_formats,binary,calls,checkpoint}
cd "$1"
count=0
seed() {
  count=$((count + 1))
  printf '%b' "$2" >"$1/seed-$count"
}

seed node_formats '000% c\n4 3\n2\n1 3\n2 4\n3\n\f\n0\n1\n2\n0\n'
seed node_formats '0003 2 111 2\r\n1 2 3 2 2.0\r\n1 1 1 1 2 3 1e1\r\n1 0 4 2 10\r\n'
seed node_formats '5103 2 1\n2 -4\n1 -4 3 7\n\n'
seed node_formats '1003 2 11\n1 1 5\n2 1 5 2 1\n1 2 1\n\f\n0.5 0.25;0.25'
seed node_formats '2002 4 11\n3 1 2\n1 2 3 4\n1\n2\n3\n4\n'
seed node_formats '3000\n3 4\n1 111\n7 1 1 2 9\n9 1 2 2 7 3 4\n4 2 1 3 9\n\f\n7 0\n9 1\n4 1\n'
seed node_formats '5000\n2 2\n0 000\n1 1\n1 0\n'
seed node_formats '4003 1\n2 1 2 3\n1 2 3 4\n1 3 4 5 6\n'
seed node_formats '5012\n1 2 3 4\n2 3 4 5\n'

seed arc_formats '200000# c\n1\t2\n2\t30\n30\t1\t77\n\f\n1 0\n2 1\n30 1\n'
seed arc_formats '010000sep=;\nTitle\n\nSource;Target;Weight\n"a ""b""";c;1,5\nc;d;-2\n;;\n'
seed arc_formats '230000% bip\n1 1 0.5\n1 2 1e3\n2 1 3\n'
seed arc_formats '000000,from,to\n0,1.0,99999999999\n1,"x\ny",1e+05\n\f\n1,2\n'
seed arc_formats "010001$(for i in {1..24}; do echo "$i,$((i * 7 % 11)),$i"; done)"
seed arc_formats '210000%%MatrixMarket matrix coordinate real general\n3 3 3\n1 2 .5\n2 1 .5\n3 3 1D0\n'
seed arc_formats '101000%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n'
seed arc_formats '110000%%MatrixMarket matrix coordinate complex hermitian\n2 2 1\n2 1 3 4\n'
seed arc_formats '102001%%MatrixMarket matrix coordinate integer general\n2 3 2\n1 3 1\n2 1 4\n'
seed arc_formats '310000c note\np sp 3 2\na 1 2 5\na 2 1 5\n'
seed arc_formats '2000001 2 5 4\n2 3 6 5\n'

words() { for word in "${@:2}"; do printf '\\x%02x%s' "$word" "$1"; done; }
wide='\0\0\0\0\0\0\0'
seed binary "0$(words "$wide" 3 2 2 48 56 64 1 0)"
seed binary "1$(words "$wide" 60 2 2)$(words '\0\0\0' 36 40 44 1 0 2 3 5 5)"
seed binary '0\xff\xfea\0,\0\x3d\xd8\x00\xde\n\0a\0,\0b\0'
for compressor in gzip zstd xz bzip2; do
  { printf 0 && printf '3 2\n2\n1 3\n2\n' | "$compressor" -c; } >"binary/seed-$compressor"
done

# The terms, the counts, the placer, and then a path of four nodes in two blocks.
seed checkpoint "$(words '' 2 0 0 0 0 0 0 0 0  0 0 0 0 4 4 0 0 0 4 0 0  0 0 0 0  4 1 1 \
  3 1 0  3 3 1 0 5  5 1 1 0 2  5 2 1 0 1  4 1 2 1 2  0)"
