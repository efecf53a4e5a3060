# A part of the pxd command, and no library for engines.
file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
add_library(pxd_lsp STATIC EXCLUDE_FROM_ALL ${sources})
pxd_configure(pxd_lsp)
target_include_directories(pxd_lsp PUBLIC include)
target_link_libraries(pxd_lsp PRIVATE pxd_assembler pxd_compiler pxd_protocol fmt::fmt nlohmann_json::nlohmann_json)
