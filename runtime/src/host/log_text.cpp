// A log record as one line of text or of JSON.

#include "support/json.hpp"

#include <pxd/detail/text.hpp>
#include <pxd/log.hpp>

#include <fmt/core.h>

namespace pxd {

std::string_view toString(LogLevel level) {
  constexpr std::array<std::string_view, 6> names{"trace", "debug", "info", "warning", "error", "off"};
  return names.at(static_cast<std::size_t>(level));
}

std::string toString(const LogRecord& record, LogFormat format) {
  if (format == LogFormat::json) {
    using detail::Json;
    using detail::toValidUtf8;
    return detail::dump({{"level", toString(record.level)},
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

} // namespace pxd
