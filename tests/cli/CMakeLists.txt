# Each script gets the program's path, and runs in a scratch folder of its own.
if(SLUICE_CLI)
  file(GLOB tests CONFIGURE_DEPENDS *_test.sh)
  foreach(script IN LISTS tests)
    string(REGEX REPLACE ".*/(.*)_test\\.sh" "\\1" name ${script})
    add_test(NAME cli.${name} COMMAND bash ${script} $<TARGET_FILE:sluice_cli>)
  endforeach()
endif()
