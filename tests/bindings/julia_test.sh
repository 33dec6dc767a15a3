#!/usr/bin/env bash
# Adds the package as a user does, with Pkg from a git URL, and runs its tests and its example.
# shellcheck source=tests/install/support.sh
source "$(dirname "$0")/../install/support.sh"
julia=$("$source_dir/tests/bindings/find-julia.sh")
"$julia" --version

# With a registry of its own, even an empty one, Pkg doesn't download the general one.
mkdir -p depot/registries/None
printf 'name = "None"\nrepo = ""\nuuid = "00000000-0000-4000-8000-000000000001"\n[packages]\n' \
  >depot/registries/None/Registry.toml
export JULIA_DEPOT_PATH=$PWD/depot JULIA_PKG_SERVER=
publish_sources
"$julia" --startup-file=no --project=user -O0 -e '
  using Pkg
  Pkg.add(url=ARGS[1], subdir="bindings/julia")
  import Sluice
  include(joinpath(pkgdir(Sluice), "test", "runtests.jl"))
  evalfile(joinpath(pkgdir(Sluice), "examples", "grid.jl"))' "$source_url"
