#!/usr/bin/env bash
# Usage: mpirun.sh RANKS COMMAND...   Runs Open MPI on this machine alone, whatever its cores.
exec mpirun --allow-run-as-root --oversubscribe --bind-to none --quiet --timeout 300 \
  --mca mpi_yield_when_idle 1 --mca pml ob1 --mca btl self,vader --mca osc sm \
  --mca btl_vader_single_copy_mechanism none --mca oob_tcp_if_include lo --mca plm isolated \
  --mca odls_base_sigkill_timeout 0 -n "$@"
