#pragma once

#include "connection.hpp"

#include <pxd/script_manager.hpp>

#include <map>

namespace pxd::debug {

/// Shows a page of the instances as threads. One more thread stands for the game, and for the functions that it calls;
/// its handle is null.
class Threads {
public:
  explicit Threads(ScriptManager& scripts) : scripts_(scripts) {}

  /// The protocol's ids have 31 bits, and an instance's has 64. They are the same for as long as they can be.
  std::int32_t idOf(InstanceHandle instance);
  InstanceHandle instanceOf(const Json& arguments) const;

  /// Answers `threads`. The list has `focus`, whichever page is shown.
  Json list(InstanceHandle focus);
  /// Turns to the page that the words name: a program, a first instance, both or neither. Gives a line about it.
  std::string show(const std::string& words);

private:
  std::vector<InstanceInfo> page() const;

  ScriptManager& scripts_;
  InstanceHandle from_;
  std::string program_;
  std::map<std::int32_t, InstanceHandle> wrapped_;
};

} // namespace pxd::debug
