# A sanitized library can't be linked by a plain compiler call.
if(NOT SLUICE_SANITIZE)
  file(GLOB tests CONFIGURE_DEPENDS *_test.sh)
  foreach(script IN LISTS tests)
    string(REGEX REPLACE ".*/(.*)_test\\.sh" "\\1" name ${script})
    add_test(NAME install.${name} COMMAND bash ${script} ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
    set_tests_properties(install.${name} PROPERTIES RESOURCE_LOCK install)
  endforeach()
endif()
