# shellcheck shell=bash
# Sourced in a scratch folder, with $source_dir set. Cargo then uses Debian's crates, and no network.
mkdir .cargo
cp "${source_dir:?}/bindings/rust/debian-crates.toml" .cargo/config.toml

# The folders of the Rust on PATH and of the system's, if that is another.
toolchains=("$(dirname "$(command -v cargo)")")
if [[ -x /usr/bin/cargo && ! ${toolchains[0]} -ef /usr/bin ]]; then toolchains+=(/usr/bin); fi

# cargo_of TOOLCHAIN ARGUMENT...: Cargo looks in its home for subcommands, so that is a new one.
cargo_of() { PATH=$1:$PATH CARGO_HOME=$PWD/.cargo cargo "${@:2}"; }

# Copies the crates to ./rust, so that nothing is written to the checkout.
fresh_crates() {
  rm -rf rust
  tar -C "$source_dir/bindings" -c --exclude target --exclude Cargo.lock rust | tar -x
}
