#include "misspelt_subjects.hpp"

#include <pxd/detail/text.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <map>
#include <set>

namespace cli {
namespace {

using Subjects = std::map<pxd::Trigger, std::set<std::string>>;

/// Each is compared with every known subject, and a recorded game can have thousands.
constexpr std::size_t mostUnknownSubjects = 100;

Subjects namedSubjects(const pxd::ScriptManager& scripts) {
  Subjects named;
  for (const std::string& name : scripts.modules()) {
    const pxd::VerifiedModule module = *scripts.module(name);
    for (const pxd::Routine& routine : module.module().routines) named[routine.trigger].insert(routine.subject);
    // Any string may reach a `wait`.
    const auto note = [&](const pxd::Constant& constant) {
      if (const auto* text = std::get_if<std::string>(&constant)) named[pxd::Trigger::event].insert(*text);
    };
    for (const pxd::Constant& constant : module.module().constants) note(constant);
    for (const pxd::Global& global : module.module().globals) {
      if (global.value) note(*global.value);
    }
  }
  return named;
}

bool hasPastedSpace(std::string_view text) {
  while (!text.empty() && pxd::detail::spaceLength(text) < 2) text.remove_prefix(1);
  return !text.empty();
}

/// As JSON, with an escape for each character beyond ASCII.
std::string spelledOut(const std::string& text) {
  return nlohmann::json(text).dump(-1, ' ', true, nlohmann::json::error_handler_t::replace);
}

} // namespace

std::vector<std::string> findMisspeltSubjects(const std::vector<Event>& events, const std::string& path,
                                              const pxd::ScriptManager& scripts) {
  if (events.empty()) return {};
  Subjects named = namedSubjects(scripts);
  std::set<std::pair<pxd::Trigger, std::string_view>> unknown;
  std::vector<std::string> warnings;
  for (const Event& event : events) {
    const std::set<std::string>& known = named[event.trigger];
    if (event.trigger <= pxd::Trigger::init || known.contains(event.subject)) continue;
    if (!unknown.emplace(event.trigger, event.subject).second) continue;
    if (unknown.size() > mostUnknownSubjects) break;

    pxd::detail::Suggestion suggestion(event.subject);
    for (const std::string& subject : known) suggestion.consider(subject);
    const bool isAscii = std::ranges::all_of(event.subject, [](unsigned char byte) { return byte < 0x80; });
    if (isAscii && suggestion.best().empty()) continue;
    warnings.push_back(pxd::detail::printable(fmt::format(
        "{}: warning: no script names the {} {}{}{}", path, toString(event.trigger), spelledOut(event.subject),
        hasPastedSpace(event.subject) ? ", which has a non-breaking or other special space" : "",
        suggestion.best().empty() ? "" : "; did you mean " + spelledOut(suggestion.best()) + "?")));
  }
  return warnings;
}

} // namespace cli
