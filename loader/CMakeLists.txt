pxd_add_library(loader)
