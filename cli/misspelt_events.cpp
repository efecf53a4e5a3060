#include "misspelt_events.hpp"

#include "event_uses.hpp"

#include <pxd/detail/locations.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace cli {
using pxd::detail::EventUse;

std::vector<std::string> findMisspeltEvents(const pxd::ScriptManager& scripts) {
  std::vector<pxd::VerifiedModule> modules;
  for (const std::string& name : scripts.modules()) modules.push_back(*scripts.module(name));
  if (modules.size() < 2) return {};
  std::vector<EventUse> uses;
  std::vector<std::pair<const pxd::Module*, std::uint32_t>> places;
  for (const pxd::VerifiedModule& verified : modules) {
    for (const pxd::Routine& routine : verified.module().routines) {
      forEachEventUse(verified, routine, [&](EventUse use, std::uint32_t offset) {
        uses.push_back(use);
        places.emplace_back(&verified.module(), offset);
      });
    }
  }
  std::vector<std::string> warnings;
  for (const auto [typed, meant] : pxd::detail::findEventSlips(uses)) {
    const auto [module, offset] = places[typed];
    bool isOwn = false;
    for (std::size_t i = 0; i < uses.size() && !isOwn; ++i)
      isOwn = places[i].first == module && uses[i].name == uses[meant].name;
    if (isOwn) continue;
    const pxd::observe::Location at = pxd::observe::locationOf(*module, offset);
    warnings.push_back(pxd::detail::printable(fmt::format("{}{}: warning: {}", at.file,
                                                          at.line == 0 ? "" : fmt::format(":{}", at.line),
                                                          explainEventSlip(uses[typed], uses[meant]))));
  }
  return warnings;
}

} // namespace cli
