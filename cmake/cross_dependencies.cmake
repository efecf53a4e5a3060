# Every dependency of the libraries can be used as headers alone, so a cross build can take the build machine's.
# Their folder also holds that machine's C library, which a cross compiler must not see. So only the dependencies'
# own headers are linked into a folder of the build.
set(PXD_HOST_HEADERS /usr/include CACHE PATH "Where a cross build finds its dependencies' headers; empty for nowhere")
set(pxd_cross_headers ${PROJECT_BINARY_DIR}/cross_headers)

# Sets `found` to whether the first of the files or folders is there. The others are optional.
function(pxd_link_host_headers found first)
  set(${found} OFF PARENT_SCOPE)
  if(NOT PXD_HOST_HEADERS OR NOT EXISTS ${PXD_HOST_HEADERS}/${first})
    return()
  endif()
  file(MAKE_DIRECTORY ${pxd_cross_headers})
  foreach(entry ${first} ${ARGN})
    if(EXISTS ${PXD_HOST_HEADERS}/${entry})
      file(CREATE_LINK ${PXD_HOST_HEADERS}/${entry} ${pxd_cross_headers}/${entry} SYMBOLIC)
    endif()
  endforeach()
  set(${found} ON PARENT_SCOPE)
endfunction()

# Further arguments are definitions.
function(pxd_host_package target folder)
  pxd_link_host_headers(found ${folder})
  if(found AND NOT TARGET ${target})
    add_library(${target} INTERFACE IMPORTED)
    target_include_directories(${target} INTERFACE ${pxd_cross_headers})
    target_compile_definitions(${target} INTERFACE ${ARGN})
  endif()
endfunction()

# Answers the search that pxd_require_header makes.
function(pxd_host_header name)
  pxd_link_host_headers(found ${ARGN})
  if(found)
    set(PXD_${name}_INCLUDE_DIR ${pxd_cross_headers} CACHE PATH "The headers of ${name}")
  endif()
endfunction()

pxd_host_package(fmt::fmt fmt FMT_HEADER_ONLY)
pxd_host_package(spdlog::spdlog spdlog SPDLOG_FMT_EXTERNAL FMT_HEADER_ONLY)
pxd_host_package(nlohmann_json::nlohmann_json nlohmann)
pxd_host_package(CLI11::CLI11 CLI)
pxd_host_package(Catch2::Catch2 catch2)
pxd_host_header(xxhash xxhash.h)
pxd_host_header(utf8cpp utf8.h utf8)
pxd_host_header(robin_map tsl)
pxd_host_header(fast_float fast_float)
