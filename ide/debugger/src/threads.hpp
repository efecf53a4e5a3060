#pragma once

// An editor knows threads, and a game has instances, perhaps a million of them. So each instance is shown as a thread,
// but only one *page* of them at a time, which the console's `:show` turns. One more thread stands for the game itself
// and for the functions that its engine calls. Its instance handle is null. A script's branches are threads
// too, and follow it.

#include "connection.hpp"

#include <pxd/script_manager.hpp>

#include <map>

namespace pxd::debug {

class Threads {
public:
  explicit Threads(ScriptManager& scripts) : scripts_(scripts) {}

  /// A thread's id is that of its instance, until those outgrow the protocol's 31 bits. Then they wrap around.
  std::int32_t idOf(InstanceHandle instance);
  InstanceHandle instanceOf(const Json& arguments) const;

  /// Answers `threads`. The list has `focus`, whichever page is shown.
  Json list(InstanceHandle focus);
  /// Turns to the page that the words name: a program, a first instance, both or neither. Gives a line about it.
  std::string show(const std::string& words);

private:
  std::vector<InstanceInfo> page(bool withBranches) const;

  ScriptManager& scripts_;
  InstanceHandle from_;
  std::string program_;
  std::map<std::int32_t, InstanceHandle> wrapped_;
};

} // namespace pxd::debug
