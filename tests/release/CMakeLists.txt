# These are built as a game builds its own code: with the public headers alone, in the oldest standard that they allow.
function(pxd_configure_outsider target)
  set_target_properties(${target} PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF CXX_STANDARD 17 CXX_EXTENSIONS OFF)
  if(MSVC)
    target_compile_options(${target} PRIVATE /W4 /utf-8)
  else()
    target_compile_options(${target} PRIVATE -O0 -Wall -Wextra -Wconversion -pedantic -Werror)
  endif()
  if(PXD_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=${PXD_SANITIZE} -fno-sanitize-recover=all)
    target_link_options(${target} PRIVATE -fsanitize=${PXD_SANITIZE})
  endif()
  target_link_libraries(${target} PRIVATE ${ARGN})
endfunction()

add_library(pxd_release_game STATIC stored/folder.cpp stored/game.cpp stored/scenarios.cpp)
pxd_configure_outsider(pxd_release_game pxd::runtime pxd::compiler pxd::assembler)

add_executable(pxd-release-record stored/record.cpp)
pxd_configure_outsider(pxd-release-record pxd_release_game pxd::runtime)

add_executable(pxd-release-stored-test stored/main.cpp stored/coverage.cpp stored/replays.cpp)
pxd_configure_outsider(pxd-release-stored-test pxd_release_game pxd::runtime)
foreach(part replays coverage)
  add_test(NAME "release 0.1.0: ${part}" COMMAND pxd-release-stored-test ${part} ${CMAKE_CURRENT_SOURCE_DIR}/0.1.0)
endforeach()

file(GLOB api_sources CONFIGURE_DEPENDS api/*.cpp)
add_executable(pxd-release-cpp-test ${api_sources})
pxd_configure_outsider(pxd-release-cpp-test pxd::debugger pxd::runtime pxd::compiler pxd::assembler)

add_executable(pxd-release-c-test api/c_program.c)
pxd_configure_outsider(pxd-release-c-test pxd::c)

set(scratch ${CMAKE_CURRENT_BINARY_DIR}/scratch)
file(MAKE_DIRECTORY ${scratch})
add_test(NAME "release 0.1.0: a C++ program" COMMAND pxd-release-cpp-test WORKING_DIRECTORY ${scratch})
add_test(NAME "release 0.1.0: a C program" COMMAND pxd-release-c-test WORKING_DIRECTORY ${scratch})
