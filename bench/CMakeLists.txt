# pxd-bench starts a process for each measurement, so each runtime has an executable of its own beside it.
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(PXD_LUA REQUIRED lua5.4)
pkg_check_modules(PXD_LUAJIT REQUIRED luajit)
find_path(PXD_ANGELSCRIPT_INCLUDE_DIR angelscript.h REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS driver/*.cpp)
add_executable(pxd-bench ${sources})
pxd_configure(pxd-bench)
target_include_directories(pxd-bench PRIVATE .)
target_compile_definitions(pxd-bench PRIVATE
  PXD_BENCH_BUILD="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}, $<CONFIG>"
  PXD_BENCH_PEERS="Lua ${PXD_LUA_VERSION}, LuaJIT ${PXD_LUAJIT_VERSION}")
target_link_libraries(pxd-bench PRIVATE CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json)

add_library(pxd_bench_cases STATIC worst/cases.cpp)
pxd_configure(pxd_bench_cases)
target_compile_definitions(pxd_bench_cases INTERFACE PXD_BENCH_WORST="${CMAKE_CURRENT_SOURCE_DIR}/worst")
target_link_libraries(pxd-bench PRIVATE pxd_bench_cases)

add_library(pxd_bench_runner STATIC runners/host.cpp runners/large_program.cpp runners/runner.cpp)
pxd_configure(pxd_bench_runner)
target_include_directories(pxd_bench_runner PUBLIC .)
target_compile_definitions(pxd_bench_runner PRIVATE PXD_BENCH_SCRIPTS="${CMAKE_CURRENT_SOURCE_DIR}/scripts")
target_link_libraries(pxd_bench_runner PUBLIC fmt::fmt Threads::Threads)

# Makes pxd-bench-<name>. A peer is linked statically where it can be, as pxd is, since that makes its calls cheaper.
function(pxd_add_runner name source)
  cmake_parse_arguments(PARSE_ARGV 2 runner "" "" "LINK;PEER;INCLUDE")
  set(target pxd-bench-${name})
  add_executable(${target} runners/${source})
  pxd_configure(${target})
  target_include_directories(${target} SYSTEM PRIVATE ${runner_INCLUDE})
  foreach(library IN LISTS runner_PEER)
    find_library(PXD_${library}_LIBRARY NAMES lib${library}.a ${library} REQUIRED)
    target_link_libraries(${target} PRIVATE ${PXD_${library}_LIBRARY})
  endforeach()
  target_link_libraries(${target} PRIVATE pxd_bench_runner ${runner_LINK} ${CMAKE_DL_LIBS})
  add_dependencies(pxd-bench ${target})
endfunction()

pxd_add_runner(pxd pxd_runner.cpp LINK pxd_debugger pxd_runtime pxd_compiler pxd_assembler pxd_protocol nlohmann_json::nlohmann_json)
target_sources(pxd-bench-pxd PRIVATE runners/editing_job.cpp runners/stored_job.cpp)
target_sources(pxd-bench-pxd PRIVATE runners/worst_job.cpp worst/stage.cpp)
target_link_libraries(pxd-bench-pxd PRIVATE pxd_bench_cases pxd_native_builder)
pxd_add_scripts(pxd-bench-pxd NATIVE scripts/workloads.prg scripts/games.prg scripts/data.prg scripts/tasks.prg scripts/lists.prg)
add_dependencies(pxd-bench pxd)
pxd_add_runner(classic classic_runner.cpp LINK pxd_runtime pxd_assembler)
pxd_add_runner(game game_runner.cpp LINK pxd_game)
pxd_add_runner(cpp cpp_runner.cpp)
pxd_add_runner(lua lua_runner.cpp PEER lua5.4 INCLUDE ${PXD_LUA_INCLUDE_DIRS})
pxd_add_runner(luajit lua_runner.cpp PEER luajit-5.1 INCLUDE ${PXD_LUAJIT_INCLUDE_DIRS})
pxd_add_runner(angelscript angelscript_runner.cpp PEER angelscript-addon angelscript INCLUDE ${PXD_ANGELSCRIPT_INCLUDE_DIR})

# The FFI looks the host's functions up by name.
set_target_properties(pxd-bench-luajit PROPERTIES ENABLE_EXPORTS ON)

# The header does not say whether the library was built inside a namespace.
file(STRINGS ${PXD_angelscript_LIBRARY} namespaced REGEX "_ZN11AngelScript" LIMIT_COUNT 1)
if(namespaced)
  target_compile_definitions(pxd-bench-angelscript PRIVATE AS_USE_NAMESPACE)
endif()
