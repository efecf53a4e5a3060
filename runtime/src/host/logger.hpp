#pragma once

// The log tells what scripts do, as records that go to spdlog or to the engine's callback. A level that is off costs
// one comparison. A script can cause records without end, so they are only counted once they
// flood. Whether a record will be shown is decided first, and only then is its message made.

#include "host/callback.hpp"
#include "host/floods.hpp"
#include "host/turn.hpp"
#include "schedule/counters.hpp"
#include "support/name_map.hpp"

#include <pxd/log.hpp>

namespace spdlog {
class logger;
} // namespace spdlog

namespace pxd::detail {

class LogFile;

class Logger {
public:
  Logger(const Counters& counters, const ProgramTable& programs, const Limits& limits)
      : counters_(counters), programs_(programs), limits_(limits) {}

  /// Test this before making a record, so that a level that is off costs one comparison.
  bool wants(LogLevel level) const { return level >= level_; }

  /// All of a record but its message.
  struct Heading {
    LogLevel level;
    std::string_view event;
    std::string_view program = {};
    std::uint64_t instance = 0;
    std::string_view module = {};   ///< Only for counting floods.
    std::uint32_t programIndex = 0; ///< If there is an instance. It saves hashing the names.
  };
  /// For a record about the turn's script.
  Heading headingOf(LogLevel level, std::string_view event, const Turn& turn) const {
    const Instance& instance = *turn.instance;
    const Program& program = programs_[instance.program];
    return {level,          event,           instance.id == 0 ? turn.function : program.name, turn.handle().id,
            program.module, instance.program};
  }
  /// Counts a record of the present frame, and calls `describe()` for its message only if it is shown. False if it is
  /// one of a flood.
  template <class Describe> bool write(const Heading& heading, Describe describe) {
    if (!admit(heading)) return false;
    if (wants(heading.level)) send(heading, describe());
    return true;
  }

  /// These write a record of the present frame, if its level is on.
  void note(LogLevel level, std::string_view event, std::string message);
  void note(LogLevel level, const Instance& instance, std::string_view event, std::string message);
  void note(LogLevel level, const Turn& turn, std::string_view event, std::string message);

  /// The callback may call the manager, so its records wait until the manager is in a state to be called.
  void deliver() {
    if (!waiting_.empty()) deliverWaiting();
  }

  void setLevel(LogLevel level) { level_ = level; }
  void setFormat(LogFormat format) { format_ = format; }
  void setLogger(std::shared_ptr<spdlog::logger> logger);
  Result<> setFile(const std::string& path);
  Result<> flushFile();
  void setCallback(std::function<void(const LogRecord&)> callback);

private:
  bool admit(const Heading& heading);
  /// `whose` follows the word "records".
  void tellOfFlood(const Heading& heading, std::uint64_t withheld, const std::string& whose);
  void send(const Heading& heading, std::string message);
  void deliverWaiting();

  const Counters& counters_;
  const ProgramTable& programs_;
  const Limits& limits_;
  NumberMap<FloodCount> ofPrograms_; ///< By a hash of the event and the program, or the function that was called.
  NumberMap<FloodCount> ofModules_;  ///< By a hash of the event and the module.
  LogLevel level_ = LogLevel::warning;
  LogFormat format_ = LogFormat::text;
  std::shared_ptr<spdlog::logger> logger_; ///< The console's is made on first use.
  std::weak_ptr<LogFile> file_;
  Callback<const LogRecord&> callback_;
  std::vector<LogRecord> waiting_;
  bool delivering_ = false;
};

} // namespace pxd::detail
