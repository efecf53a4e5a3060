pxd_add_library(runtime spdlog::spdlog $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
target_compile_definitions(pxd_runtime PRIVATE PXD_VERSION="${PROJECT_VERSION}")
if(PXD_SWITCH_DISPATCH)
  target_compile_definitions(pxd_runtime PRIVATE PXD_SWITCH_DISPATCH)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # These passes would merge the handlers' jumps into one, which the processor predicts far worse.
  set_source_files_properties(src/interpret/fast_interpreter.cpp PROPERTIES COMPILE_OPTIONS "-fno-crossjumping;-fno-gcse")
endif()
if(PXD_BUILD_FUZZ)
  # With a fuzzer's instrumentation, Clang would take many minutes to optimise the one large function.
  set_source_files_properties(src/interpret/fast_interpreter.cpp PROPERTIES COMPILE_OPTIONS -O0)
endif()
