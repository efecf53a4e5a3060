// Log records, faults, instances, reloads and saves, as text and as JSON.

#include "reports.hpp"

#include "machine.hpp"

#include <pxd/detail/arithmetic.hpp>
#include <pxd/detail/text.hpp>
#include <pxd/log.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace pxd {
namespace {

using Json = nlohmann::ordered_json;
using detail::toValidUtf8;

/// Pure ASCII, so that no byte of a script's text can act on a terminal.
std::string dump(const Json& json) { return json.dump(-1, ' ', true); }

Json jsonOf(const InstanceInfo& instance) {
  Json callStack = Json::array();
  for (const StackFrame& frame : instance.callStack) {
    callStack.push_back({{"routine", toValidUtf8(frame.routine)},
                         {"offset", frame.offset},
                         {"file", toValidUtf8(frame.file)},
                         {"line", frame.line == 0 ? Json() : Json(frame.line)}});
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
  if (type.isList()) {
    Json items = Json::array();
    for (const detail::Cell item : itemsOf(cell)) {
      room -= std::min<std::size_t>(room, 8);
      items.push_back(room == 0 ? "..." : jsonOf(item, type.element(), room));
      if (room == 0) break;
    }
    return items;
  }
  switch (type.base()) {
  case Type::integer: return cell.asInt();
  case Type::boolean: return cell.bits != 0;
  case Type::real:
    return std::isfinite(cell.asFloat()) ? Json(cell.asFloat()) : Json(detail::floatToString(cell.asFloat()));
  case Type::string: {
    const std::string_view shown = textOf(cell).substr(0, room);
    room -= shown.size();
    return toValidUtf8(shown) + (shown.size() < sizeOf(cell) ? "..." : "");
  }
  default: return cell.bits;
  }
}

Json jsonOf(const detail::NamedCell& variable) {
  std::size_t room = 4096;
  return {{"name", toValidUtf8(variable.name)},
          {"type", toString(variable.type)},
          {"value", jsonOf(variable.cell != nullptr ? *variable.cell : detail::Cell{}, variable.type, room)}};
}

std::string listOf(const std::vector<std::string>& names) {
  std::string text;
  for (const std::string& name : names) text += (text.empty() ? "" : ", ") + name;
  return text;
}

} // namespace

std::string_view toString(LogLevel level) {
  constexpr std::array<std::string_view, 6> names{"trace", "debug", "info", "warning", "error", "off"};
  return names.at(static_cast<std::size_t>(level));
}

std::string_view toString(InstanceState state) {
  constexpr std::array<std::string_view, 8> names{"ended",   "ready",   "sleeping", "parked",
                                                  "waiting", "joining", "latent",   "running"};
  return names.at(static_cast<std::size_t>(state));
}

std::string toString(const LogRecord& record, LogFormat format) {
  if (format == LogFormat::json) {
    return dump({{"level", toString(record.level)},
                 {"frame", record.frame},
                 {"program", record.program.empty() ? Json() : Json(toValidUtf8(record.program))},
                 {"instance", record.instance == 0 ? Json() : Json(record.instance)},
                 {"event", record.event},
                 {"message", toValidUtf8(record.message)}});
  }
  const std::string who = record.program.empty() ? "-" : fmt::format("{}#{}", record.program, record.instance);
  return detail::printable(fmt::format("[{}] frame {} {} {}{}{}", toString(record.level), record.frame, who,
                                       record.event, record.message.empty() ? "" : ": ", record.message));
}

std::string toString(const StackFrame& frame) {
  if (frame.line != 0) return fmt::format("{} ({}:{})", frame.routine, frame.file, frame.line);
  return fmt::format("{} ({}, code offset {})", frame.routine, frame.file, frame.offset);
}

std::string toString(const Fault& fault) {
  std::string text = fault.message;
  for (std::size_t i = 0; i < fault.callStack.size(); ++i) {
    if (fault.omittedFrames > 0 && i == fault.callStack.size() / 2)
      text += fmt::format(", ... {} more calls", fault.omittedFrames);
    text += (i == 0 ? "; in " : ", called from ") + toString(fault.callStack[i]);
  }
  return text;
}

std::string toString(const ReloadReport& report) {
  const auto count = [](const std::vector<ReloadedPlace>& places) {
    std::size_t total = 0;
    for (const ReloadedPlace& place : places) total += place.instances.size();
    return total;
  };
  std::string text =
      fmt::format("reloaded '{}': {} moved, {} stayed", report.module, count(report.moved), count(report.stayed));
  text = detail::printable(text);
  const auto addLine = [&](const std::string& line) { text += "\n  " + detail::printable(line); };
  for (const ReloadedPlace& place : report.moved) {
    if (!place.reason.empty())
      addLine(fmt::format("{} moved to {}: {}", place.instances.size(), toString(place.to.value_or(place.from)),
                          place.reason));
  }
  for (const ReloadedPlace& place : report.stayed)
    addLine(fmt::format("{} stayed in the old {}: {}", place.instances.size(), toString(place.from), place.reason));
  if (!report.newGlobals.empty()) addLine("new globals: " + listOf(report.newGlobals));
  if (!report.droppedGlobals.empty()) addLine("dropped globals: " + listOf(report.droppedGlobals));
  if (!report.started.empty()) addLine("started: " + listOf(report.started));
  return text;
}

std::string detail::toJson(const std::vector<InstanceInfo>& instances) {
  std::string text;
  for (const InstanceInfo& instance : instances) text += (text.empty() ? "" : ",") + dump(jsonOf(instance));
  return "[" + text + "]";
}

std::string detail::stateToJson(Machine& machine, std::size_t userDataSize, std::uint64_t hash) {
  Json modules = Json::array();
  for (const LoadedModule& module : machine.library.modules()) {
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
                           {"frame", machine.frame},
                           {"time", machine.scheduler.now()},
                           {"hash", fmt::format("{:016x}", hash)},
                           {"userDataSize", userDataSize},
                           {"modules", std::move(modules)}});
  // The instances are written one by one, since a tree of a million would take gigabytes.
  text.replace(text.size() - 1, 1, R"(,"instances":[)");
  machine.store.forEachLive([&](Instance& instance, Position /*position*/) {
    Json json = jsonOf(inspectInstance(machine, instance));
    Activation activation = machine.innermost(instance);
    bool inOpcode = isInOpcode(machine, instance);
    for (Json& frame : json["callStack"]) {
      frame["oldCode"] = activation.code->image->retired;
      Json& variables = frame["variables"] = Json::array();
      for (const NamedCell& variable : variablesOf(activation, std::exchange(inOpcode, true)))
        variables.push_back(jsonOf(variable));
      stepOut(activation);
    }
    text += (text.back() == '[' ? "" : ",") + dump(json);
  });
  return text + "]}";
}

} // namespace pxd
