# The modules are static libraries, since their interfaces belong to one compiler.
if(PROJECT_IS_TOP_LEVEL AND NOT SLUICE_SANITIZE AND NOT DEFINED SLUICE_FORTRAN)
  include(CheckLanguage)
  check_language(Fortran)
endif()
set(fortran_default OFF)
if(CMAKE_Fortran_COMPILER AND NOT SLUICE_SANITIZE)
  set(fortran_default ON)
endif()
option(SLUICE_FORTRAN "Build the Fortran modules" ${fortran_default})
if(NOT SLUICE_FORTRAN)
  return()
endif()
enable_language(Fortran)

set(CMAKE_Fortran_MODULE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/modules)
set(module_dir ${CMAKE_INSTALL_INCLUDEDIR}/sluice/fortran)
if(CMAKE_Fortran_COMPILER_ID STREQUAL GNU)
  # -frecursive: callbacks and threads may enter a procedure twice.
  add_compile_options(-std=f2008 -frecursive -Wall -Wextra -Wpedantic -Wimplicit-interface
                      $<$<BOOL:${SLUICE_WERROR}>:-Werror>)
endif()

# Makes sluice::NAME, which provides MODULE.
function(sluice_add_fortran name module)
  list(TRANSFORM ARGN REPLACE ".+" "src/\\0.f90" OUTPUT_VARIABLE sources)
  add_library(sluice_${name} STATIC ${sources} src/${module}.f90)
  add_library(sluice::${name} ALIAS sluice_${name})
  set_target_properties(sluice_${name} PROPERTIES EXPORT_NAME ${name})
  target_include_directories(sluice_${name} PUBLIC
    $<BUILD_INTERFACE:${CMAKE_Fortran_MODULE_DIRECTORY}> $<INSTALL_INTERFACE:${module_dir}>)
  install(FILES ${CMAKE_Fortran_MODULE_DIRECTORY}/${module}.mod DESTINATION ${module_dir})
endfunction()

sluice_add_fortran(fortran sluice
  c_options c_inputs c_runs support callbacks options result stream input runs local)
target_link_libraries(sluice_fortran PUBLIC sluice)
install(TARGETS sluice_fortran EXPORT sluice-targets)
install(DIRECTORY src/ DESTINATION ${CMAKE_INSTALL_DATADIR}/sluice/fortran)
sluice_install_pkgconfig(sluice-fortran)

if(SLUICE_TESTS)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  add_library(fortran_fixtures STATIC tests/fixtures.f90)
  target_link_libraries(fortran_fixtures PUBLIC sluice::fortran)
  add_executable(fortran_test tests/module_test.f90)
  target_link_libraries(fortran_test PRIVATE fortran_fixtures)
  add_test(NAME bindings.fortran COMMAND sh ${PROJECT_SOURCE_DIR}/tests/bindings/leak-check.sh
           $<TARGET_FILE:fortran_test>)
  add_test(NAME bindings.fortran_stops_without_stat COMMAND fortran_test misspell)
  set_tests_properties(bindings.fortran_stops_without_stat PROPERTIES
    PASS_REGULAR_EXPRESSION "sluice: .*did you mean \"blocks\".*ERROR STOP 1")
  add_executable(fortran_live_test tests/live_test.f90)
  target_link_libraries(fortran_live_test PRIVATE fortran_fixtures)
  add_test(NAME bindings.fortran_live COMMAND sh ${PROJECT_SOURCE_DIR}/tests/bindings/leak-check.sh
           $<TARGET_FILE:fortran_live_test>)

  # The README's program for live streams is a test.
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS README.md)
  file(READ README.md readme)
  string(REGEX REPLACE ".*## Live streams.*```fortran\n(module[^`]*)```.*" "\\1" program "${readme}")
  file(GENERATE OUTPUT readme_live.f90 CONTENT "${program}")
  add_executable(fortran_readme ${CMAKE_CURRENT_BINARY_DIR}/readme_live.f90)
  target_link_libraries(fortran_readme PRIVATE sluice::fortran)
  add_test(NAME bindings.fortran_readme COMMAND fortran_readme)
endif()

include(${PROJECT_SOURCE_DIR}/capi/mpi/Find.cmake OPTIONAL)
if(SLUICE_MPI)
  find_package(MPI QUIET COMPONENTS Fortran)
endif()
if(SLUICE_MPI AND MPI_Fortran_HAVE_F08_MODULE)
  sluice_add_fortran(fortran_mpi sluice_mpi c_mpi)
  target_link_libraries(sluice_fortran_mpi PUBLIC
    sluice_fortran sluice_mpi $<BUILD_INTERFACE:MPI::MPI_Fortran>)
  install(TARGETS sluice_fortran_mpi EXPORT sluice-mpi-targets)
  if(SLUICE_TESTS)
    add_executable(fortran_mpi_test tests/mpi_test.f90)
    target_link_libraries(fortran_mpi_test PRIVATE sluice::fortran_mpi fortran_fixtures)
    add_test(NAME bindings.fortran_mpi COMMAND ${SLUICE_MPIRUN} 2 $<TARGET_FILE:fortran_mpi_test>)
  endif()
endif()
