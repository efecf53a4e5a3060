#include "threads.hpp"

#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <sstream>

namespace pxd::debug {
namespace {

constexpr std::int32_t gameThread = INT32_MAX;
constexpr std::size_t pageSize = 200;

/// `depth` is 0 for a script, and one more for each level of branches.
std::string threadName(const InstanceInfo& info, std::size_t depth, std::chrono::microseconds now) {
  constexpr std::size_t deepest = 16;
  std::string state(toString(info.state));
  if (info.wakeTime) state += fmt::format(", {} ms left", ((*info.wakeTime - now).count() + 999) / 1000);
  if (info.state == InstanceState::waiting || info.state == InstanceState::listening)
    state += " for " + detail::quote(info.event.substr(0, 100));
  const std::string line = info.callStack.empty() ? "" : fmt::format("line {}", info.callStack[0].line);
  if (info.wasCutShort) state += ", cut short by its budget before " + line;
  if (info.parent)
    return detail::printable(
        fmt::format("{:->{}} branch #{} at {} ({})", "+", std::min(depth, deepest), info.handle.id, line, state));
  if (info.owner.id != 0) state += fmt::format(", owned by entity {}", info.owner.id);
  if (info.timeScale != 1) state += fmt::format(", time scale {}", info.timeScale);
  return detail::printable(fmt::format("{} #{} ({})", info.program, info.handle.id, state));
}

} // namespace

std::int32_t Threads::idOf(InstanceHandle instance) {
  if (!instance) return gameThread;
  const auto id = static_cast<std::int32_t>((instance.id - 1) % (gameThread - 1) + 1);
  if (instance.id >= gameThread || wrapped_.contains(id)) wrapped_[id] = instance;
  return id;
}

InstanceHandle Threads::instanceOf(const Json& arguments) const {
  const auto id = static_cast<std::int32_t>(requiredNumberIn(arguments, "threadId"));
  if (const auto found = wrapped_.find(id); found != wrapped_.end()) return found->second;
  return {id == gameThread ? 0 : static_cast<std::uint64_t>(id)};
}

std::vector<InstanceInfo> Threads::page(bool withBranches) const {
  return scripts_.instances({from_, program_, pageSize, 1, withBranches});
}

Json Threads::list(InstanceHandle focus) {
  std::vector<InstanceInfo> shown = page(true);
  const bool hasFocus =
      std::any_of(shown.begin(), shown.end(), [&](const InstanceInfo& each) { return each.handle == focus; });
  if (std::optional<InstanceInfo> info = focus && !hasFocus ? scripts_.inspect(focus, 1) : std::nullopt)
    shown.insert(shown.begin(), std::move(*info));

  Json threads = Json::array();
  std::map<std::uint64_t, std::size_t> depths;
  std::size_t others = scripts_.instanceCount();
  for (const InstanceInfo& each : shown) {
    const std::size_t depth = each.parent ? depths[each.parent.id] + 1 : 0;
    depths[each.handle.id] = depth;
    if (!each.parent && others > 0) --others;
    threads.push_back({{"id", idOf(each.handle)}, {"name", threadName(each, depth, scripts_.time())}});
  }
  const std::string rest = others == 0 ? "" : fmt::format("; {} more, see :show", others);
  threads.push_back({{"id", gameThread}, {"name", fmt::format("game (frame {}{})", scripts_.frame(), rest)}});
  return {{"threads", std::move(threads)}};
}

std::string Threads::show(const std::string& words) {
  from_ = {};
  program_.clear();
  std::istringstream stream(words);
  for (std::string word; stream >> word;) {
    const char* end = word.data() + word.size();
    std::uint64_t id = 0;
    if (std::from_chars(word.data() + (word[0] == '#' ? 1 : 0), end, id).ptr == end) {
      from_ = {id};
    } else {
      program_ = word;
    }
  }
  const std::vector<InstanceInfo> shown = page(false);
  if (shown.empty()) return "there is no such instance now";
  return fmt::format("showing {} of {}, from #{} to #{}", shown.size(),
                     detail::plural(scripts_.instanceCount(), "instance"), shown.front().handle.id,
                     shown.back().handle.id);
}

} // namespace pxd::debug
