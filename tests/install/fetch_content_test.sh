#!/usr/bin/env bash
# shellcheck source=tests/install/support.sh
source "$(dirname "$0")/support.sh"

# As a subdirectory, with none of the dependencies of the tests or the command line.
publish_sources
cp -r "$source_dir/tests/install/user" .
cmake -S user -B fetched -G Ninja -DLANGUAGES='C;CXX;Fortran' -DSOURCES="$source_dir" \
  -DURL="$source_url" -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0 \
  -DCMAKE_DISABLE_FIND_PACKAGE_{GTest,cmocka,benchmark,CLI11,nlohmann_json,MPI}=ON
cmake --build fetched --parallel "$(nproc)" --target with_{shared,static,cpp,fortran}
for program in fetched/with_*; do "$program"; done
