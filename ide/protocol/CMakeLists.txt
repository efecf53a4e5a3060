add_library(pxd_protocol INTERFACE)
add_library(pxd::protocol ALIAS pxd_protocol)
target_include_directories(pxd_protocol INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(pxd_protocol INTERFACE pxd_loader)
