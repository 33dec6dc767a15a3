include(Find.cmake)
if(NOT SLUICE_MPI)
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/distributed/*.cpp)
add_library(sluice_distributed STATIC ${sources})
target_link_libraries(sluice_distributed PUBLIC sluice_static sluice_internal MPI::MPI_C)
target_compile_definitions(sluice_distributed PUBLIC OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
sluice_warnings(sluice_distributed)

# libsluice.so exports only its C API, so the internals come from the static library, and stay
# hidden. The shared one is named first, so that the C API is its, and with that the latest error.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(sluice_mpi SHARED ${sources})
add_library(sluice::mpi ALIAS sluice_mpi)
target_link_libraries(sluice_mpi PUBLIC sluice MPI::MPI_C PRIVATE $<BUILD_INTERFACE:sluice_distributed>)
target_compile_definitions(sluice_mpi INTERFACE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
target_include_directories(sluice_mpi PRIVATE ..)
set(version_script ${CMAKE_CURRENT_SOURCE_DIR}/sluice_mpi.map)
target_link_options(sluice_mpi PRIVATE LINKER:--version-script=${version_script}
  LINKER:-z,nodelete LINKER:--as-needed LINKER:--no-undefined)
set_target_properties(sluice_mpi PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION 0 EXPORT_NAME mpi LINK_DEPENDS ${version_script})
sluice_warnings(sluice_mpi)

install(TARGETS sluice_mpi EXPORT sluice-mpi-targets)
install(EXPORT sluice-mpi-targets NAMESPACE sluice:: DESTINATION ${package_dir})
install(FILES ${PROJECT_SOURCE_DIR}/include/sluice/sluice_mpi.h
        DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/sluice)
sluice_install_pkgconfig(sluice-mpi)

if(PROJECT_IS_TOP_LEVEL)
  add_executable(example_mpi_spmv examples/spmv.c)
  target_link_libraries(example_mpi_spmv PRIVATE sluice::mpi)
  set_target_properties(example_mpi_spmv PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/examples OUTPUT_NAME mpi_spmv)
  sluice_warnings(example_mpi_spmv)
endif()
