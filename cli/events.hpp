#pragma once

#include "script_files.hpp"

#include <pxd/script_manager.hpp>

namespace cli {

/// What the engine does just before a frame.
struct Event {
  enum Action : std::uint8_t { fire, start, send, stopAll, timeScale };

  std::uint64_t frame = 0;
  pxd::Trigger trigger = pxd::Trigger::never;
  std::string subject;
  std::vector<pxd::Value> arguments;
  Action action = fire;
  pxd::Entity owner = {};
  double scale = 1;
};

pxd::Result<> perform(const Event& event, pxd::ScriptManager& scripts);

/// The events of a `--events` file, by frame, and within a frame in file order. The `modules` have their listeners.
pxd::Result<std::vector<Event>> readEvents(const std::string& path, const std::vector<pxd::VerifiedModule>& modules,
                                           const Warn& warn);

} // namespace cli
