#!/usr/bin/env bash
# Every function of the C header is declared in, and used by, each binding.
set -euo pipefail
cd "$1"
status=0

functions() { grep -oE '\bsluice_[a-z0-9_]+\(' "$1" | tr -d '(' | sort -u; }

# covers WHAT FUNCTIONS PATTERN COMMENT FILE...: outside comments, the files match PATTERN for each
# function, whose name without "sluice_" stands in for the @.
covers() {
  local found name
  found=$(sed "s|$4.*||" "${@:5}" | grep -oP "${3/@/\\K\\w+}")
  for name in $2; do
    if [[ $'\n'$found$'\n' != *$'\n'${name#sluice_}$'\n'* ]]; then
      echo "$name is missing from $1" >&2
      status=1
    fi
  done
}

core=$(functions include/sluice/sluice.h)
mpi=$(functions include/sluice/sluice_mpi.h | grep '_f$')
mapfile -t fortran < <(find bindings/fortran/src -type f ! -name 'c_*')

covers C++ "$core" '\bsluice_@' // bindings/cpp/include/sluice/cpp/*.hpp
covers sluice-sys "$core" 'pub fn sluice_@' // bindings/rust/sluice-sys/src/*.rs
covers 'the safe crate' "$core" 'sys::sluice_@' // bindings/rust/sluice/src/*.rs
covers Julia "$core" '(lib\.|:)sluice_@' '#' bindings/julia/src/*.jl
covers "Fortran's interfaces" "$core $mpi" "name='sluice_@" '!' bindings/fortran/src/c_*.f90
covers "Fortran's modules" "$core $mpi" '\bc_@' '!' "${fortran[@]}"
exit $status
