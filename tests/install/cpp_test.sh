#!/usr/bin/env bash
# shellcheck source=tests/install/support.sh
source "$(dirname "$0")/support.sh"

read -ra static < <(pkg-config --cflags --libs --static sluice | sed 's/-lsluice\b/-l:libsluice.a/')
c++ -std=c++20 "$source_dir/bindings/cpp/examples/ring.cpp" "${static[@]}"
./a.out | grep -Fx 'multilevel: cut 4'
