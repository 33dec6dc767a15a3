#!/usr/bin/env bash
# shellcheck source=tests/install/support.sh
source "$(dirname "$0")/support.sh"

# The exports are exactly the header's functions, each with a version.
readelf -d "$libdir/libsluice.so" | grep -F 'Library soname: [libsluice.so.0]'
diff <(nm -D --defined-only "$libdir/libsluice.so" | awk '$2 != "A" { print $3 }' | sed 's/@@SLUICE_.*/(/' | sort) \
  <(grep -oE '\bsluice_[a-z0-9_]+\(' "$prefix/include/sluice/sluice.h" | sort -u)
"$prefix/bin/sluice" --version | grep -Fx "sluice $(pkg-config --modversion sluice)"

read -ra shared < <(pkg-config --cflags --libs sluice)
read -ra static < <(pkg-config --cflags --libs --static sluice | sed 's/-lsluice\b/-l:libsluice.a/')
for example in push callback csr; do
  cc -std=c99 -pedantic -Wall -Werror "$source_dir/capi/examples/$example.c" "${shared[@]}"
  LD_LIBRARY_PATH=$libdir ./a.out
done
cc "$source_dir/capi/examples/push.c" "${static[@]}"
./a.out | grep 'node 11 is in block'

# The README's example.
sed -n '/^```c$/,/^```$/{/^```/!p}' "$source_dir/README.md" >readme.c
cc -std=c99 -Wall -Werror readme.c "${shared[@]}"
LD_LIBRARY_PATH=$libdir ./a.out

mkdir user
cat >user/CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.22)
project(user C)
if(VENDORED)
  add_subdirectory($source_dir sluice)
else()
  find_package(sluice 0.1 REQUIRED)
endif()
foreach(kind sluice static)
  add_executable(with_\${kind} $source_dir/capi/examples/push.c)
  target_link_libraries(with_\${kind} PRIVATE sluice::\${kind})
endforeach()
END
cmake -S user -B found -G Ninja -DCMAKE_PREFIX_PATH="$prefix"
cmake --build found
found/with_sluice
found/with_static

# As a subdirectory, with none of the dependencies of the tests or the command line.
cmake -S user -B vendored -G Ninja -DVENDORED=ON -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0 \
  -DCMAKE_DISABLE_FIND_PACKAGE_{GTest,cmocka,benchmark,CLI11,nlohmann_json,MPI}=ON
cmake --build vendored
vendored/with_sluice
vendored/with_static
