# A native build makes a library that nothing uses, so that the linters see this code too.
file(GLOB sources CONFIGURE_DEPENDS core/*.cpp)
if(EMSCRIPTEN)
  add_executable(pxd-studio-core ${sources})
  target_link_options(pxd-studio-core PRIVATE --no-entry -sMODULARIZE=1 -sEXPORT_NAME=createCore -sSINGLE_FILE=1
                      -sALLOW_MEMORY_GROWTH=1 -sNODEJS_CATCH_EXIT=0 -sNODEJS_CATCH_REJECTION=0
                      -sEXPORTED_FUNCTIONS=_studioCall,_malloc,_free
                      -sEXPORTED_RUNTIME_METHODS=UTF8ToString)
else()
  add_library(pxd-studio-core STATIC ${sources})
endif()
pxd_configure(pxd-studio-core)
target_link_libraries(pxd-studio-core PRIVATE pxd_demo_engine pxd::assembler pxd::compiler nlohmann_json::nlohmann_json)
