#pragma once

// The rules of docs/tasks.md, as plainly as they can be run. It knows no opcodes, budgets or memory.

#include "support/task_programs.hpp"

namespace test {

/// Script k belongs to entity k + 1, and the last has the time scale 0.5. Frames are 16 ms apart, the engine emits an
/// event before every third, and after the last it stops all. Each effect is `frame script what`.
std::vector<std::string> runTaskModel(const TaskPrograms& programs, int frames);

} // namespace test
