# libsluice.so and libsluice.a, made of one object library for each folder of sources.
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_path(HIGHWAY_INCLUDE_DIR hwy/highway.h REQUIRED)
# oneTBB and OpenMP give locks and vector loops. Their runtimes, which can end the host, stay out.
find_path(TBB_INCLUDE_DIR tbb/spin_mutex.h REQUIRED)

# What the sources link against: as CMake targets, and as flags for static links by others.
set(sluice_dependencies fmt::fmt Threads::Threads)
set(sluice_static_flags -lfmt -lpthread)
set(sluice_definitions SLUICE_BUILDING)
foreach(library IN LISTS CMAKE_DL_LIBS)
  list(APPEND sluice_dependencies ${library})
  list(APPEND sluice_static_flags -l${library})
endforeach()
include(${CMAKE_CURRENT_LIST_DIR}/Compression.cmake OPTIONAL)
list(APPEND sluice_static_flags -lstdc++ -lm)

# Gives a target the internal headers: for the library's own parts and their tests.
add_library(sluice_internal INTERFACE)
target_include_directories(sluice_internal INTERFACE
  ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/include)
target_include_directories(sluice_internal SYSTEM INTERFACE
  ${HIGHWAY_INCLUDE_DIR} ${TBB_INCLUDE_DIR})
target_compile_options(sluice_internal INTERFACE $<$<COMPILE_LANGUAGE:CXX>:-fopenmp-simd>)
target_link_libraries(sluice_internal INTERFACE ${sluice_dependencies})
target_compile_definitions(sluice_internal INTERFACE ${sluice_definitions})

set(sluice_objects "")
function(sluice_add_module name)
  if(ARGN)
    add_library(sluice_${name} OBJECT ${ARGN})
    target_link_libraries(sluice_${name} PRIVATE sluice_internal)
    sluice_warnings(sluice_${name})
    # In a unity build, GCC's usual allowance runs out before the inner loops are inlined.
    target_compile_options(sluice_${name} PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=inline-unit-growth=100>)
    # A function then looks up the library's thread-local variables once, and not once for each.
    target_compile_options(sluice_${name} PRIVATE -ftls-model=local-dynamic)
    set(sluice_objects ${sluice_objects} $<TARGET_OBJECTS:sluice_${name}> PARENT_SCOPE)
    # Highway compiles a file once for each instruction set, by including it again.
    list(FILTER ARGN INCLUDE REGEX "_simd\\.cpp$")
    set_source_files_properties(${ARGN} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  endif()
endfunction()

# A memory limit has to allow for all of the code, so the steps that take little time are kept small.
set(brief_steps
  clustering/signed/island clustering/signed/memetic core/cores core/system_memory
  graph/result graph/verdict io/files/output_file io/files/paths
  io/formats/foreign_formats io/formats/lookalikes io/formats/recognition io/formats/target_weights
  io/text/fault_log io/text/table_layout
  multilevel/evolution/
  multilevel/common/overlay multilevel/graph/constraints multilevel/graph/engine multilevel/graph/repartition
  multilevel/graph/contiguity/contiguity
  multilevel/graph/contiguity/recut multilevel/graph/contiguity/tree_cutting
  multilevel/graph/contiguity/strays multilevel/graph/refinement/block_lists
  multilevel/graph/refinement/move_queue
  multilevel/graph/refinement/breakout multilevel/graph/refinement/change_making
  multilevel/graph/refinement/packing_search multilevel/graph/refinement/repair
  multilevel/graph/refinement/trading multilevel/graph/shape/ multilevel/graph/volume/model
  multilevel/hypergraph/engine multilevel/hypergraph/floors multilevel/hypergraph/tiling
  multilevel/mapping/integrated multilevel/mapping/module_split multilevel/mapping/multisection
  streaming/live/checkpoint streaming/live/instalments streaming/sketch/hypergraph/net_sketch
  streaming/sketch/hypergraph/net_cycle streaming/sketch/merging/memory_plan
  streaming/sketch/merging/merging streaming/sketch/stored/plan
  streaming/sketch/stored/stored_graph tools/check tools/convert tools/halos)
list(JOIN brief_steps "|" brief_steps)
set(brief_sources "")
foreach(module core containers graph ingest io multilevel clustering streaming tools run)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/${module}/*.cpp)
  set(brief ${sources})
  list(FILTER brief INCLUDE REGEX "/src/(${brief_steps})")
  list(APPEND brief_sources ${brief})
  list(FILTER sources EXCLUDE REGEX "/src/(${brief_steps})")
  sluice_add_module(${module} ${sources})
endforeach()
sluice_add_module(brief ${brief_sources})
target_compile_options(sluice_brief PRIVATE $<$<CONFIG:Release>:-Os>)
# Their inner loops are written out by hand or with Highway, and -O3 would only make them larger.
foreach(module core graph multilevel clustering tools)
  target_compile_options(sluice_${module} PRIVATE $<$<CONFIG:Release>:-O2>)
endforeach()
# Nothing there is hot, and every run has its pages in memory.
target_compile_options(sluice_run PRIVATE $<$<CONFIG:Release>:-Os>)
file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/capi/*.cpp)
sluice_add_module(capi ${sources})

add_library(sluice SHARED ${sluice_objects})
add_library(sluice_static STATIC ${sluice_objects})
add_library(sluice::sluice ALIAS sluice)
add_library(sluice::static ALIAS sluice_static)

set(version_script ${PROJECT_SOURCE_DIR}/capi/sluice.map)
# nodelete: the workers of a handle that was never destroyed outlive a dlclose.
target_link_options(sluice PRIVATE
  LINKER:--version-script=${version_script} LINKER:-z,nodelete LINKER:--as-needed
  LINKER:--gc-sections)
target_link_libraries(sluice PRIVATE ${sluice_dependencies})
set_target_properties(sluice PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION 0 LINK_DEPENDS ${version_script})

foreach(dependency IN LISTS sluice_dependencies)
  target_link_libraries(sluice_static PRIVATE $<BUILD_INTERFACE:${dependency}>)
endforeach()
foreach(flag IN LISTS sluice_static_flags)
  target_link_libraries(sluice_static INTERFACE $<INSTALL_INTERFACE:${flag}>)
endforeach()
set_target_properties(sluice_static PROPERTIES OUTPUT_NAME sluice EXPORT_NAME static)

foreach(library sluice sluice_static)
  target_include_directories(${library} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endforeach()
