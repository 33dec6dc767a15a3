# Against METIS's own header and library, and under programs that others wrote.
if(NOT TARGET sluice_metis)
  return()
endif()
find_package(cmocka REQUIRED)
find_path(METIS_HEADERS metis.h REQUIRED)
find_library(METIS_LIBRARY metis REQUIRED)
add_executable(metis_contract contract_test.c)
target_include_directories(metis_contract PRIVATE ${METIS_HEADERS})
target_compile_definitions(metis_contract PRIVATE REAL_METIS="${METIS_LIBRARY}")
target_link_libraries(metis_contract PRIVATE sluice::metis ${CMOCKA_LIBRARIES} ${CMAKE_DL_LIBS})
add_test(NAME metis.contract COMMAND metis_contract)

# A sanitizer's runtime would have to be preloaded first.
if(SLUICE_CLI AND NOT SLUICE_SANITIZE)
  add_test(NAME metis.programs COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/programs_test.sh
           $<TARGET_FILE:sluice_cli> $<TARGET_FILE:sluice_metis>)
endif()
