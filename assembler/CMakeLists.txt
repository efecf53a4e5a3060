pxd_add_library(assembler)
target_link_libraries(pxd_assembler PUBLIC pxd::loader)
