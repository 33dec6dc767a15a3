# One GoogleTest program for each folder, mirroring src/.
find_package(GTest REQUIRED)
find_library(RAPIDCHECK_LIBRARY rapidcheck REQUIRED)

# Tests need not be fast, and compile in half the time without optimisation.
add_compile_options(-O0)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(unit_support STATIC ${support})
target_include_directories(unit_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(unit_support PUBLIC
  sluice_static sluice_internal GTest::gtest GTest::gtest_main ${RAPIDCHECK_LIBRARY})

file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
foreach(folder IN LISTS folders)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  if(sources)
    add_executable(unit_${folder} ${sources})
    target_link_libraries(unit_${folder} PRIVATE unit_support)
    add_test(NAME unit.${folder} COMMAND unit_${folder} --gtest_brief=1)
    set_tests_properties(unit.${folder} PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1")
  endif()
endforeach()

# Sanitized and unoptimised code is larger than any limit allows for.
if(NOT SLUICE_SANITIZE AND CMAKE_BUILD_TYPE STREQUAL Release)
  add_dependencies(unit_core sluice)
  target_compile_definitions(unit_core PRIVATE SLUICE_RELEASED_LIBRARY="$<TARGET_FILE:sluice>")
endif()
