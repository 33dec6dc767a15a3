include(${PROJECT_SOURCE_DIR}/capi/mpi/Find.cmake)
if(NOT SLUICE_MPI)
  return()
endif()
find_package(GTest REQUIRED)

# One start of eight ranks runs every test, on groups of 1, 2, 3 and 8 of them.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(mpi_tests ${sources})
target_compile_options(mpi_tests PRIVATE -O0)
target_link_libraries(mpi_tests PRIVATE sluice::mpi sluice_distributed GTest::gtest)
add_test(NAME mpi.library COMMAND ${SLUICE_MPIRUN} 8 $<TARGET_FILE:mpi_tests> --gtest_brief=1)
set_tests_properties(mpi.library PROPERTIES RUN_SERIAL ON)

if(SLUICE_CLI)
  add_test(NAME mpi.cli COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/cli_test.sh $<TARGET_FILE:sluice_mpi_cli>)
  set_tests_properties(mpi.cli PROPERTIES RUN_SERIAL ON)
endif()
