#pragma once

#include "distributed/communicator.hpp"
#include "handles.hpp"
#include "sluice/sluice_mpi.h"

// What every function of libsluice_mpi does around its work.
namespace sluice::capi {

using distributed::Communicator;

/// Runs `work` on a duplicate of `comm`. No exception leaves it, and all ranks get the same status.
sluice_status collectively(MPI_Comm comm, FunctionRef<void(Communicator&)> work) noexcept;

/// The same for a call that takes options and makes a result.
sluice_status run_collectively(MPI_Comm comm, const sluice_options* options, sluice_result** out,
                               FunctionRef<Result(Communicator&, const Options&)> run) noexcept;

/// Refuses any of these options that is set to other than its default.
void refuse_options(const Options& options, std::initializer_list<const char*> names);

}  // namespace sluice::capi
