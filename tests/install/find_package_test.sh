#!/usr/bin/env bash
# shellcheck source=tests/install/support.sh
source "$(dirname "$0")/support.sh"

cp -r "$source_dir/tests/install/user" .
for language in C CXX Fortran; do
  cmake -S user -B $language -G Ninja -DLANGUAGES=$language -DSOURCES="$source_dir" \
    -DCMAKE_PREFIX_PATH="$prefix"
  cmake --build $language
done
C/with_shared
C/with_static
CXX/with_cpp
Fortran/with_fortran | grep -Fx 'total load: 1.000'
