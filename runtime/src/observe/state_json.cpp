// Instances, and the whole state, as JSON.

#include "observe/inspector.hpp"
#include "support/json.hpp"

#include <pxd/detail/arithmetic.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>

namespace pxd {
namespace {

using detail::dump;
using detail::Json;
using detail::toValidUtf8;

Json jsonOf(const InstanceInfo& instance) {
  Json callStack = Json::array();
  for (const StackFrame& level : instance.callStack) {
    callStack.push_back({{"routine", toValidUtf8(level.routine)},
                         {"offset", level.offset},
                         {"file", toValidUtf8(level.file)},
                         {"line", level.line == 0 ? Json() : Json(level.line)}});
  }
  return {{"id", instance.handle.id},
          {"module", toValidUtf8(instance.module)},
          {"program", toValidUtf8(instance.program)},
          {"state", toString(instance.state)},
          {"wakeTime", instance.wakeTime ? Json(instance.wakeTime->count()) : Json()},
          {"event", instance.state == InstanceState::waiting ? Json(toValidUtf8(instance.event)) : Json()},
          {"opcodes", instance.opcodes},
          {"callStack", std::move(callStack)}};
}

/// Sharing lets a small save hold values that are huge once spelled out, so each gets only so much `room`.
Json jsonOf(detail::Cell cell, Type type, std::size_t& room) {
  switch (type.kind()) {
  case TypeKind::list: {
    Json items = Json::array();
    for (const detail::Cell item : itemsOf(cell)) {
      room -= std::min<std::size_t>(room, 8);
      items.push_back(room == 0 ? "..." : jsonOf(item, type.element(), room));
      if (room == 0) break;
    }
    return items;
  }
  case TypeKind::integer:
  case TypeKind::enumeration: return cell.asInt();
  case TypeKind::boolean: return cell.bits != 0;
  case TypeKind::real:
    return std::isfinite(cell.asFloat()) ? Json(cell.asFloat()) : Json(detail::floatToString(cell.asFloat()));
  case TypeKind::string: {
    const std::string_view shown = textOf(cell).substr(0, room);
    room -= shown.size();
    return toValidUtf8(shown) + (shown.size() < sizeOf(cell) ? "..." : "");
  }
  case TypeKind::entity:
  case TypeKind::task: return cell.bits;
  case TypeKind::none: break;
  }
  return {};
}

Json jsonOf(const detail::NamedCell& variable) {
  std::size_t room = 4096;
  return {{"name", toValidUtf8(variable.name)},
          {"type", toString(variable.type)},
          {"value", jsonOf(variable.cell != nullptr ? *variable.cell : detail::Cell{}, variable.type, room)}};
}

} // namespace

std::string_view toString(InstanceState state) {
  constexpr std::array<std::string_view, 8> names{"ended",   "ready",   "sleeping", "parked",
                                                  "waiting", "joining", "latent",   "running"};
  return names.at(static_cast<std::size_t>(state));
}

std::string detail::Inspector::instancesJson() const {
  std::string text;
  for (const InstanceInfo& instance : instances({})) text += (text.empty() ? "" : ",") + dump(jsonOf(instance));
  return "[" + text + "]";
}

std::string detail::Inspector::stateJson(std::uint64_t frame, std::int64_t time, std::uint64_t hash,
                                         std::size_t userDataSize) const {
  Json modules = Json::array();
  for (const LoadedModule& module : library_.modules()) {
    const Image& image = *module.image;
    Json globals = Json::array();
    for (std::size_t i = 0; i < image.globals.size(); ++i)
      globals.push_back(jsonOf({image.module().globals[i].name, image.globals[i]->type, &image.globals[i]->cell}));
    modules.push_back({{"name", toValidUtf8(module.name)},
                       {"file", toValidUtf8(image.module().origin)},
                       {"oldVersions", module.retired.size()},
                       {"globals", std::move(globals)}});
  }
  std::string text = dump({{"kind", "save"},
                           {"frame", frame},
                           {"time", time},
                           {"hash", fmt::format("{:016x}", hash)},
                           {"userDataSize", userDataSize},
                           {"modules", std::move(modules)}});
  // The instances are written one by one, since a tree of a million would take gigabytes.
  text.replace(text.size() - 1, 1, R"(,"instances":[)");
  store_.forEachLive([&](Instance& instance, Position /*position*/) {
    Json json = jsonOf(describe(instance, SIZE_MAX));
    Activation activation = stacks_.innermost(instance);
    bool inOpcode = isInOpcode(instance);
    for (Json& level : json["callStack"]) {
      level["oldCode"] = activation.code->image->retired;
      Json& variables = level["variables"] = Json::array();
      for (const NamedCell& variable : variablesOf(activation, std::exchange(inOpcode, true)))
        variables.push_back(jsonOf(variable));
      moveToCaller(activation);
    }
    text += (text.back() == '[' ? "" : ",") + dump(json);
  });
  return text + "]}";
}

} // namespace pxd
