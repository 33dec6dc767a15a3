#!/usr/bin/env bash
# shellcheck source=tests/install/support.sh
source "$(dirname "$0")/support.sh"

export LD_LIBRARY_PATH=$libdir
example=$source_dir/bindings/fortran/examples/heat.f90

read -ra flags < <(pkg-config --cflags --libs sluice-fortran)
gfortran -std=f2008 -Wall -Wextra -Wpedantic -Werror "$example" "${flags[@]}"
./a.out | tee with_module | grep -Fx 'total load: 1.000'

# From the installed source, as with another compiler.
read -ra flags < <(pkg-config --libs sluice)
gfortran -frecursive -fcheck=all "$prefix"/share/sluice/fortran/{c_options,c_inputs,c_runs}.f90 \
  "$prefix"/share/sluice/fortran/{support,callbacks,options,result,stream,input,runs,local,sluice}.f90 \
  "$example" "${flags[@]}"
./a.out | cmp - with_module
