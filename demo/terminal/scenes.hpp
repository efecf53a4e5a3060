#pragma once

#include "terminal/stage.hpp"

namespace demo {

std::unique_ptr<Scene> makeDungeon(Engine& engine);
std::unique_ptr<Scene> makeDuel(Engine& engine);

} // namespace demo
