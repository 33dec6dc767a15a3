# shellcheck shell=bash
# Sourced after install/support.sh. Builds each language's driver against the install.
#
# `drive LANGUAGE GRAPH` prints four lines of 0-based blocks for k = 8: from single pushes and from
# CSR pushes (fennel), and from a callback and from arrays (multilevel).
# `drive LANGUAGE GRAPH REPEATS` prints the best nanoseconds for each node of the first two.
# A graph is 32-bit words: the number of nodes, the offsets, and the neighbours.

# shellcheck source=tests/bindings/rust-support.sh
source "${source_dir:?}/tests/bindings/rust-support.sh"
drivers=$source_dir/tests/bindings/drivers
export LD_LIBRARY_PATH=${libdir:?}
read -ra c_flags < <(pkg-config --cflags --libs sluice)
read -ra fortran_flags < <(pkg-config --cflags --libs sluice-fortran)
julia=$("$source_dir/tests/bindings/find-julia.sh")
export languages='c cpp fortran rust julia'

cc -O2 -o make_graph "$drivers/make_graph.c"
cc -O2 -o c_driver "$drivers/driver.c" "${c_flags[@]}"
c++ -std=c++20 -O2 -o cpp_driver "$drivers/driver.cpp" "${c_flags[@]}"
gfortran -std=f2008 -Wall -Wextra -Werror -O2 -o fortran_driver "$drivers/driver.f90" "${fortran_flags[@]}"
fresh_crates
cp "$drivers/driver.rs" rust/sluice/examples
cargo_of "${toolchains[0]}" build --quiet --release --manifest-path rust/Cargo.toml --example driver
cp rust/target/release/examples/driver rust_driver

drive() {
  if [[ $1 == julia ]]; then
    JULIA_DEPOT_PATH=$PWD/depot "$julia" --startup-file=no --project="$source_dir/bindings/julia" \
      "$drivers/driver.jl" "${@:2}"
  else
    "./$1_driver" "${@:2}"
  fi
}
