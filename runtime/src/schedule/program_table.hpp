#pragma once

// An instance must know which program it is a copy of, also after that program's code has been reloaded or unloaded. So
// each name of a program gets a number, which it keeps for the manager's life. Instances and handles hold that number.

#include <cstdint>
#include <deque>
#include <map>
#include <string>
#include <string_view>

namespace pxd::detail {

struct Program {
  std::string module;
  std::string name;
  std::uint32_t budget = 0; ///< What the engine has set for it, or 0.
};

class ProgramTable {
public:
  const Program& operator[](std::uint32_t index) const { return programs_[index]; }
  Program& operator[](std::uint32_t index) { return programs_[index]; }
  std::size_t size() const { return programs_.size(); }

  /// The number of this name, which is given out if it has none.
  std::uint32_t indexOf(std::string_view module, std::string_view name) {
    const auto [entry, added] = indexes_.try_emplace({std::string(module), std::string(name)}, programs_.size());
    if (added) programs_.push_back({std::string(module), std::string(name)});
    return entry->second;
  }

private:
  std::deque<Program> programs_;
  std::map<std::pair<std::string, std::string>, std::uint32_t> indexes_;
};

} // namespace pxd::detail
