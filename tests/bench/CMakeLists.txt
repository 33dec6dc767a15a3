# Benchmarks are built with the tests, so that they keep compiling, and are run by hand.
find_package(benchmark REQUIRED)
file(GLOB benchmarks CONFIGURE_DEPENDS *_bench.cpp)
foreach(source IN LISTS benchmarks)
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE sluice::sluice benchmark::benchmark)
endforeach()
