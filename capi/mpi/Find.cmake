# Sets the option SLUICE_MPI and, if it is on, SLUICE_MPIRUN: a command that lacks only its number of
# ranks. Open MPI's own leaks would fail every sanitized test, so those builds have to ask.
if(PROJECT_IS_TOP_LEVEL AND NOT SLUICE_SANITIZE AND NOT DEFINED SLUICE_MPI)
  find_package(MPI QUIET COMPONENTS C)
endif()
set(mpi_default OFF)
if(PROJECT_IS_TOP_LEVEL AND NOT SLUICE_SANITIZE AND MPI_C_FOUND)
  set(mpi_default ON)
endif()
option(SLUICE_MPI "Build libsluice_mpi and the sluice-mpi program" ${mpi_default})

if(SLUICE_MPI)
  find_package(MPI REQUIRED COMPONENTS C)
  set(SLUICE_MPIRUN bash ${PROJECT_SOURCE_DIR}/tests/mpi/mpirun.sh)
endif()
