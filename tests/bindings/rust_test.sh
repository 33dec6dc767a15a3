#!/usr/bin/env bash
# shellcheck source=tests/install/support.sh
source "$(dirname "$0")/../install/support.sh"
# shellcheck source=tests/bindings/rust-support.sh
source "$source_dir/tests/bindings/rust-support.sh"
export LD_LIBRARY_PATH=$libdir

for toolchain in "${toolchains[@]}"; do
  fresh_crates
  cargo_of "$toolchain" test --manifest-path rust/Cargo.toml
  cargo_of "$toolchain" run --manifest-path rust/Cargo.toml --example grid | grep 'multilevel: cut'
done

# What a leak, or a read beyond a slice, would break.
"$source_dir/tests/bindings/leak-check.sh" \
  "$(find rust/target/debug/deps -name 'api-*' -executable)" --test-threads 1 panics slices source
