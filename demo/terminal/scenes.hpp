#pragma once

#include "terminal/stage.hpp"

namespace demo {

std::unique_ptr<Scene> makeDungeon(Engine& engine);

} // namespace demo
