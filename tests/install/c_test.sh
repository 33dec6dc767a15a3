#!/usr/bin/env bash
# shellcheck source=tests/install/support.sh
source "$(dirname "$0")/support.sh"

# The exports are exactly the header's functions, each with a version.
readelf -d "$libdir/libsluice.so" | grep -F 'Library soname: [libsluice.so.0]'
diff <(nm -D --defined-only "$libdir/libsluice.so" | awk '$2 != "A" { print $3 }' | sed 's/@@SLUICE_.*/(/' | sort) \
  <(grep -oE '\bsluice_[a-z0-9_]+\(' "$prefix/include/sluice/sluice.h" | sort -u)
"$prefix/bin/sluice" --version | grep -Fx "sluice $(pkg-config --modversion sluice)"
cmp "$source_dir/docs/sluice.1" "$prefix/share/man/man1/sluice.1"

read -ra shared < <(pkg-config --cflags --libs sluice)
read -ra static < <(pkg-config --cflags --libs --static sluice | sed 's/-lsluice\b/-l:libsluice.a/')
for example in push callback csr live; do
  cc -std=c99 -pedantic -Wall -Werror "$source_dir/capi/examples/$example.c" "${shared[@]}"
  LD_LIBRARY_PATH=$libdir ./a.out
done
cc "$source_dir/capi/examples/push.c" "${static[@]}"
./a.out | grep 'node 11 is in block'

# The README's example, built and run by the README's own line, separates the two triangles.
# shellcheck disable=SC2016  # the backquotes are Markdown
sed -n '/^```c$/,/^```$/{/^```/!p}' "$source_dir/README.md" >example.c
cc -std=c99 -Wall -Werror example.c "${shared[@]}"
rm a.out
LD_LIBRARY_PATH=$libdir sh -c "$(grep '^    cc example\.c ' "$source_dir/README.md")" | tee blocks
awk '{ printf "%s", $4 }' blocks | grep -xE '000111|111000'

cc -o unload "$source_dir/tests/install/unload.c" -I"$prefix/include" -ldl
./unload "$libdir/libsluice.so.0"
