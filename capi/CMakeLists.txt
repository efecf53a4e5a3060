# The C API holds all that it needs, so another language loads just one file. It is shared whatever the other libraries
# are, and has a static twin.
file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
add_library(pxd_c_static STATIC ${sources})
add_library(pxd::c_static ALIAS pxd_c_static)
pxd_configure_library(pxd_c_static)
target_compile_definitions(pxd_c_static PRIVATE PXD_VERSION="${PROJECT_VERSION}" PXD_C_EXPORTING)
target_link_libraries(pxd_c_static PRIVATE pxd_runtime pxd_compiler pxd_assembler)
if(NOT BUILD_SHARED_LIBS)
  pxd_install_library(pxd_c_static c_static)
endif()

if(NOT EMSCRIPTEN)
  pxd_add_shared(pxd_c c "pxd_*;" $<TARGET_OBJECTS:pxd_c_static>)
  target_link_libraries(pxd_c PRIVATE pxd_runtime pxd_compiler pxd_assembler)
endif()
