#pragma once

// The games whose binaries, saves, traces and hashes a release has left.

#include <pxd/module_io.hpp>
#include <pxd/script_manager.hpp>

#include <string>
#include <vector>

namespace release {

/// A version of a module. One whose frame is not 0 is reloaded before that frame.
struct Script {
  std::string module;
  std::string source;
  pxd::Format format = pxd::Format::native;
  std::uint64_t frame = 0;

  std::string binary() const {
    return source.substr(0, source.rfind('.')) + (format == pxd::Format::classic ? ".classic.cde" : ".cde");
  }
};

/// What the engine fires before a frame.
struct Firing {
  std::uint64_t frame = 0;
  pxd::Trigger trigger = pxd::Trigger::never;
  std::string subject;
};

struct Scenario {
  std::string name;
  std::vector<Script> scripts;
  std::vector<Firing> firings;
  std::uint32_t opcodeBudget = 0;
  std::uint64_t frameBudget = pxd::unlimited;
  std::uint64_t frames = 0;
  std::vector<std::uint64_t> saves; ///< The frames before which it was saved.

  std::string saveFile(std::uint64_t frame) const { return name + "." + std::to_string(frame) + ".save"; }
};

std::vector<Scenario> scenarios();

} // namespace release
