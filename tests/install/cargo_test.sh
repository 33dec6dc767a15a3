#!/usr/bin/env bash
# shellcheck source=tests/install/support.sh
source "$(dirname "$0")/support.sh"

# shellcheck source=tests/bindings/rust-support.sh
source "$source_dir/tests/bindings/rust-support.sh"
publish_sources
mkdir -p user/src
cp "$source_dir/bindings/rust/sluice/examples/grid.rs" user/src/main.rs
cat >user/Cargo.toml <<END
[package]
name = "user"
version = "0.0.0"
edition = "2021"

[dependencies]
sluice = { git = "$source_url", branch = "main" }
END

# Linked statically, it runs without being told where the library is.
SLUICE_STATIC=1 cargo_of "${toolchains[0]}" build --manifest-path user/Cargo.toml
user/target/debug/user | grep 'multilevel: cut'
