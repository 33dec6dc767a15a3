# Every folder here with a CMakeLists.txt is one kind of test.
file(GLOB kinds CONFIGURE_DEPENDS */CMakeLists.txt)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
foreach(kind IN LISTS kinds)
  cmake_path(GET kind PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
