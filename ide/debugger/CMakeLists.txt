pxd_add_library(debugger $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> $<$<PLATFORM_ID:Windows>:ws2_32>)
target_include_directories(pxd_debugger PRIVATE $<TARGET_PROPERTY:pxd_protocol,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(pxd_debugger PUBLIC pxd_runtime PRIVATE pxd_compiler)
if(BUILD_SHARED_LIBS)
  # The compiler's front end is not exported, so this library holds its own copy.
  target_sources(pxd_debugger_shared PRIVATE $<TARGET_OBJECTS:pxd_compiler>)
  target_link_libraries(pxd_debugger_shared PUBLIC pxd::runtime)
endif()
