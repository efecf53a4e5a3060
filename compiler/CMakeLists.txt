pxd_add_library(compiler)
