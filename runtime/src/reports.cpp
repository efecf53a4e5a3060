// Log records, faults and instances, as text and as JSON.

#include "reports.hpp"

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

std::string detail::toJson(const std::vector<InstanceInfo>& instances) {
  std::string text;
  for (const InstanceInfo& instance : instances) {
    Json callStack = Json::array();
    for (const StackFrame& frame : instance.callStack) {
      callStack.push_back({{"routine", toValidUtf8(frame.routine)},
                           {"offset", frame.offset},
                           {"file", toValidUtf8(frame.file)},
                           {"line", frame.line == 0 ? Json() : Json(frame.line)}});
    }
    text += text.empty() ? "" : ",";
    text += dump({{"id", instance.handle.id},
                  {"module", toValidUtf8(instance.module)},
                  {"program", toValidUtf8(instance.program)},
                  {"state", toString(instance.state)},
                  {"wakeTime", instance.wakeTime ? Json(instance.wakeTime->count()) : Json()},
                  {"event", instance.state == InstanceState::waiting ? Json(toValidUtf8(instance.event)) : Json()},
                  {"opcodes", instance.opcodes},
                  {"callStack", std::move(callStack)}});
  }
  return "[" + text + "]";
}

} // namespace pxd
