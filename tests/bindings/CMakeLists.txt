add_test(NAME bindings.coverage
         COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/coverage_test.sh ${PROJECT_SOURCE_DIR})

# The other languages' compilers can't link a sanitized library.
if(NOT SLUICE_SANITIZE)
  foreach(name agreement julia rust)
    add_test(NAME bindings.${name} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.sh
             ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  endforeach()
endif()
