# libFuzzer targets over the C API. .ci/fuzz configures a build for them.
option(SLUICE_FUZZ "Build the fuzz targets; needs clang and -fsanitize=fuzzer-no-link" OFF)
if(NOT SLUICE_FUZZ)
  return()
endif()
# The rest is left unoptimised, to build quickly; the readers' buffers would crawl.
target_compile_options(sluice_io PRIVATE -O1)

add_library(fuzz_support OBJECT support.cpp)
target_link_libraries(fuzz_support PUBLIC sluice::static)
add_custom_target(fuzzers)
foreach(name node_formats arc_formats binary calls checkpoint)
  add_executable(fuzz_${name} ${name}.cpp)
  target_link_libraries(fuzz_${name} PRIVATE fuzz_support)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers fuzz_${name})
endforeach()
