# shellcheck shell=bash
# Sourced by each install test, whose arguments are the source and the build folder. It installs
# the build, moves the install to $prefix, and goes to a scratch folder outside the checkout.
set -euo pipefail
export source_dir=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cmake --install "$2" --prefix "$scratch/first" >/dev/null
export prefix=$scratch/moved
mv first "$prefix"
PKG_CONFIG_PATH=$(dirname "$(find "$prefix" -name sluice.pc)")
export PKG_CONFIG_PATH
libdir=$(dirname "$PKG_CONFIG_PATH")
export libdir
