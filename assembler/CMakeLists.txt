pxd_add_library(assembler)
