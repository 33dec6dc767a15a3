# shellcheck shell=bash
# Sourced by each install test, whose arguments are the source and the build folder. It installs
# the build, moves the install to $prefix, and goes to a scratch folder outside the checkout.
set -euo pipefail
export source_dir=$1 build_dir=$2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
# An install writes its manifest to the build folder.
flock "$build_dir" cmake --install "$build_dir" --prefix "$scratch/first" >/dev/null
export prefix=$scratch/moved
mv first "$prefix"
PKG_CONFIG_PATH=$(dirname "$(find "$prefix" -name sluice.pc)")
export PKG_CONFIG_PATH
libdir=$(dirname "$PKG_CONFIG_PATH")
export libdir

# Commits the sources as they are now to a new repository, at $source_url.
publish_sources() {
  git -c init.defaultBranch=main init --quiet published
  tar -C "$source_dir" -c --exclude './build*' --exclude ./.git --exclude target . | tar -C published -x
  git -C published add --all
  git -C published -c user.name=test -c user.email=test@example.invalid -c commit.gpgSign=false \
    commit --quiet --message Sources
  export source_url=file://$PWD/published
}
