# A sanitized library can't be linked by a plain compiler call.
if(NOT SLUICE_SANITIZE)
  file(GLOB tests CONFIGURE_DEPENDS *_test.sh)
  foreach(script IN LISTS tests)
    string(REGEX REPLACE ".*/(.*)_test\\.sh" "\\1" name ${script})
    add_test(NAME install.${name} COMMAND bash ${script} ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  endforeach()
  # It builds the library again, so it starts first.
  set_tests_properties(install.fetch_content PROPERTIES COST 1000)
endif()
