# Seeded random cases through the C API. .ci/properties runs many more of them.
add_executable(check_properties main.cpp cases.cpp clustering.cpp live.cpp partitioning.cpp recount.cpp runs.cpp)
target_link_libraries(check_properties PRIVATE sluice::sluice)
target_compile_features(check_properties PRIVATE cxx_std_20)
add_test(NAME properties COMMAND check_properties 0 1500)
# Cases that the long mode has found.
foreach(seed 1798144303003093 1798144303015287 1798144303048814)
  add_test(NAME properties.${seed} COMMAND check_properties ${seed} 1)
endforeach()
