! Sluice partitions, maps and clusters graphs and hypergraphs. Everything counts from 1.
! The rules for each procedure, and for threads, are those of the C function in sluice.h.
module sluice
  use sluice_support, only: SLUICE_OK, SLUICE_UNBALANCED, SLUICE_ERROR_ARGUMENT, &
      SLUICE_ERROR_OPTION, SLUICE_ERROR_INPUT, SLUICE_ERROR_STATE, SLUICE_ERROR_IO, &
      SLUICE_ERROR_MEMORY, SLUICE_ERROR_CANCELLED, SLUICE_ERROR_CALLBACK, SLUICE_ERROR_INTERNAL, &
      SLUICE_UNKNOWN, SLUICE_PENDING, SLUICE_BY_NODE, SLUICE_BY_NET, SLUICE_KIND_INT, &
      SLUICE_KIND_REAL, SLUICE_KIND_TEXT, SLUICE_KIND_ARRAY, sluice_version, &
      sluice_version_number, sluice_last_error
  use sluice_callbacks, only: sluice_progress, sluice_assignment, sluice_neighborhood
  use sluice_options_m, only: sluice_options, sluice_option_count, sluice_option_describe
  use sluice_result_m, only: sluice_result
  use sluice_stream_m, only: sluice_stream
  use sluice_input_m, only: sluice_input, sluice_feeder
  use sluice_local_m, only: sluice_local
  use sluice_runs
  implicit none
end module
