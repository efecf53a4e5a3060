#pragma once

// The log tells what scripts did and what was refused. Each entry is a record with fields, which a manager writes as
// text or as JSON, or hands to the engine.

#include <pxd/export.h>

#include <cstdint>
#include <string>
#include <string_view>

namespace pxd {

/// `error`: faults. `warning`: calls that did nothing. `info`: loads, starts and ends. `debug`: sleeps, wakes and
/// effects. `trace`: each opcode, with the stack after it.
enum class LogLevel : std::uint8_t { trace, debug, info, warning, error, off };
enum class LogFormat : std::uint8_t { text, json };

struct LogRecord {
  LogLevel level = LogLevel::info;
  std::uint64_t frame = 0;
  std::string program;        ///< Empty if the record is about no program.
  std::uint64_t instance = 0; ///< 0 if it is about no instance.
  std::string_view event;     ///< One word, such as `sleep`.
  std::string message;        ///< May hold a script's text as it is. `toString` makes it safe to show.
};

PXD_API std::string_view toString(LogLevel level);
/// One line, whatever the record holds.
PXD_API std::string toString(const LogRecord& record, LogFormat format = LogFormat::text);

} // namespace pxd
