# How the libraries are built, shared and installed.
#
# Each is always built as the static pxd_<name>, which this project's own tools link, because they use its internals. With
# BUILD_SHARED_LIBS, the same objects also make a shared library, and that is what pxd::<name> means to everyone else.
include(GNUInstallDirs)

function(pxd_configure_library target)
  pxd_configure(${target})
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> PRIVATE src)
  if(PXD_INSTALL)
    install(DIRECTORY include/ TYPE INCLUDE)
  endif()
endfunction()

function(pxd_install_library target name)
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name})
  if(PXD_INSTALL)
    install(TARGETS ${target} EXPORT pxd INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  endif()
endfunction()

# A shared library pxd::<name> of the objects that follow. `exported` keeps the standard library's templates out of it.
function(pxd_add_shared target name exported)
  add_library(${target} SHARED ${ARGN})
  add_library(pxd::${name} ALIAS ${target})
  pxd_configure(${target})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME pxd_${name} LINKER_LANGUAGE CXX VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
  if(UNIX AND NOT APPLE)
    file(CONFIGURE OUTPUT ${target}.map CONTENT "{ global: ${exported} local: *; };\n")
    target_link_options(${target} PRIVATE LINKER:--version-script=${CMAKE_CURRENT_BINARY_DIR}/${target}.map)
  endif()
  pxd_install_library(${target} ${name})
endfunction()

# A library pxd::<name>, made of the calling folder's src/ and include/. Further arguments are libraries that it needs.
function(pxd_add_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
  add_library(pxd_${name} STATIC ${sources})
  pxd_configure_library(pxd_${name})
  target_compile_features(pxd_${name} PUBLIC cxx_std_17)
  target_link_libraries(pxd_${name} PRIVATE fmt::fmt $<BUILD_INTERFACE:pxd_header_libraries> ${ARGN})
  if(NOT name STREQUAL loader)
    target_link_libraries(pxd_${name} PUBLIC pxd_loader)
  endif()
  if(NOT BUILD_SHARED_LIBS)
    add_library(pxd::${name} ALIAS pxd_${name})
    pxd_install_library(pxd_${name} ${name})
    return()
  endif()

  # Each holds its own copy of the loader, so that the loader's internals need not be exported.
  target_compile_definitions(pxd_${name} PRIVATE PXD_EXPORTING)
  set(objects $<TARGET_OBJECTS:pxd_loader> $<TARGET_OBJECTS:pxd_${name}>)
  list(REMOVE_DUPLICATES objects)
  pxd_add_shared(pxd_${name}_shared ${name} "extern \"C++\" { pxd::*; };" ${objects})
  target_compile_features(pxd_${name}_shared PUBLIC cxx_std_17)
  target_include_directories(pxd_${name}_shared PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/loader/include>)
  target_link_libraries(pxd_${name}_shared PRIVATE fmt::fmt ${ARGN})
endfunction()
