if(PROJECT_IS_TOP_LEVEL)
  foreach(name push callback csr)
    add_executable(example_${name} ${name}.c)
    target_link_libraries(example_${name} PRIVATE sluice::sluice)
    set_target_properties(example_${name} PROPERTIES
      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/examples OUTPUT_NAME ${name})
    sluice_warnings(example_${name})
  endforeach()
endif()
