#pragma once

#include "bindings.hpp"

#include <pxd/log.hpp>

namespace pxd::detail {

/// Sends records to spdlog or to the engine's callback.
class Logger {
public:
  /// Test this before making a record, so that a level that is off costs one comparison.
  bool wants(LogLevel level) const { return level >= level_; }
  /// False if the record is one of a flood, and is only counted.
  bool write(LogRecord record);

  /// The callback may call the manager, so its records wait until the manager is in a state to be called.
  void deliver() {
    if (!waiting_.empty()) deliverWaiting();
  }

  void setRepeatLimit(std::uint32_t limit) { repeatLimit_ = limit; }
  void setLevel(LogLevel level) { level_ = level; }
  void setFormat(LogFormat format) { format_ = format; }
  void setLogger(std::shared_ptr<spdlog::logger> logger);
  Result<> setFile(const std::string& path);
  void setCallback(std::function<void(const LogRecord&)> callback);

private:
  /// The records of one program and event. One drains away each second of a game that has 60 frames in it.
  struct Repeats {
    std::uint64_t pressure = 0;
    std::uint64_t frame = 0;
    std::uint64_t withheld = 0;
  };

  bool admit(const LogRecord& record);
  void send(LogRecord record);
  void deliverWaiting();

  std::map<std::pair<std::string, std::string>, Repeats> repeats_;
  std::uint32_t repeatLimit_ = 0;
  LogLevel level_ = LogLevel::warning;
  LogFormat format_ = LogFormat::text;
  std::shared_ptr<spdlog::logger> logger_; ///< The console's is made on first use.
  Callback<const LogRecord&> callback_;
  std::vector<LogRecord> waiting_;
  bool delivering_ = false;
};

} // namespace pxd::detail
