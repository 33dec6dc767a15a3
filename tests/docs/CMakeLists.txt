add_executable(options_page options_page.c)
target_link_libraries(options_page PRIVATE sluice::sluice)
add_test(NAME docs.options_are_current COMMAND sh -c "\"$0\" | diff \"$1\" -"
         $<TARGET_FILE:options_page> ${PROJECT_SOURCE_DIR}/docs/options.md)
