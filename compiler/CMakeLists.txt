pxd_add_library(compiler)
target_link_libraries(pxd_compiler PUBLIC pxd::loader)
