// A reload's report, for people.

#include <pxd/detail/text.hpp>
#include <pxd/state.hpp>

#include <fmt/core.h>

namespace pxd {
namespace {

std::string listOf(const std::vector<std::string>& names) {
  std::string text;
  for (const std::string& name : names) text += (text.empty() ? "" : ", ") + name;
  return text;
}

} // namespace

std::string toString(const ReloadReport& report) {
  const auto count = [](const std::vector<ReloadedPlace>& groups) {
    std::size_t total = 0;
    for (const ReloadedPlace& group : groups) total += group.instances.size();
    return total;
  };
  std::string text =
      fmt::format("reloaded '{}': {} moved, {} stayed", report.module, count(report.moved), count(report.stayed));
  text = detail::printable(text);
  const auto addLine = [&](const std::string& line) { text += "\n  " + detail::printable(line); };
  for (const ReloadedPlace& group : report.moved) {
    if (!group.reason.empty())
      addLine(fmt::format("{} moved to {}: {}", group.instances.size(), toString(group.to.value_or(group.from)),
                          group.reason));
  }
  for (const ReloadedPlace& group : report.stayed)
    addLine(fmt::format("{} stayed in the old {}: {}", group.instances.size(), toString(group.from), group.reason));
  for (const Rename& rename : report.renamed) addLine(fmt::format("'{}' is renamed to '{}'", rename.from, rename.to));
  if (!report.convertedGlobals.empty()) addLine("converted globals: " + listOf(report.convertedGlobals));
  for (const std::string& doubt : report.doubts) addLine(doubt);
  if (!report.newGlobals.empty()) addLine("new globals: " + listOf(report.newGlobals));
  if (!report.droppedGlobals.empty()) addLine("dropped globals: " + listOf(report.droppedGlobals));
  if (!report.started.empty()) addLine("started: " + listOf(report.started));
  return text;
}

std::string toString(const FailedUpdate& failure) {
  const char* fate =
      failure.isLeftOut ? "is left out, since the save's code does not fit this engine" : "runs on in the save's code";
  return detail::printable(fmt::format("'{}' could not be updated, and {}: ", failure.module, fate)) +
         failure.error.message;
}

} // namespace pxd
