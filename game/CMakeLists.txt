# The game uses only pxd's public libraries, as any other engine would.
find_package(SDL2 REQUIRED)
add_library(pxd_game_libraries INTERFACE)
pxd_require_header(entt entt/entity/registry.hpp skypjack/entt v3.16.0 src TARGET pxd_game_libraries)
pxd_require_header(glm glm/glm.hpp g-truc/glm 1.0.1 . TARGET pxd_game_libraries)

file(GLOB sources CONFIGURE_DEPENDS engine/*.cpp)
add_library(pxd_game STATIC ${sources})
pxd_configure(pxd_game)
target_include_directories(pxd_game PUBLIC .)
target_compile_definitions(pxd_game INTERFACE PXD_GAME_SCRIPTS="${PROJECT_SOURCE_DIR}/scripts/game")
target_link_libraries(pxd_game PUBLIC pxd::runtime pxd::compiler pxd_game_libraries PRIVATE nlohmann_json::nlohmann_json)
# The game compiles its scripts as it starts. Those that are as they were at its build run on this code.
pxd_add_scripts(pxd_game NATIVE ../scripts/game/world.prg ../scripts/game/menu.prg)

file(GLOB sources CONFIGURE_DEPENDS window/*.cpp)
add_executable(pxd-game ${sources})
pxd_configure(pxd-game)
# SDL's test library has a small font.
target_link_libraries(pxd-game PRIVATE pxd_game CLI11::CLI11 $<TARGET_NAME_IF_EXISTS:SDL2::SDL2main> SDL2::SDL2test SDL2::SDL2)
# Each is one translation unit, so that EnTT's headers are read once.
set_target_properties(pxd_game pxd-game PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

if(PXD_BUILD_TESTS)
  add_subdirectory(tests)
endif()
