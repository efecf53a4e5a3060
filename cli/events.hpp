#pragma once

#include "script_files.hpp"

#include <pxd/module.hpp>
#include <pxd/value.hpp>

namespace cli {

/// A trigger to fire just before a frame.
struct Event {
  std::uint64_t frame = 0;
  pxd::Trigger trigger = pxd::Trigger::never;
  std::string subject;
  std::vector<pxd::Value> arguments;
};

/// The events of a `--events` file, by frame, and within a frame in file order. The `modules` have their listeners.
pxd::Result<std::vector<Event>> readEvents(const std::string& path, const std::vector<pxd::VerifiedModule>& modules,
                                           const Warn& warn);

} // namespace cli
