#pragma once

#include "bindings.hpp"

#include <pxd/log.hpp>

namespace pxd::detail {

/// Sends records to spdlog or to the engine's callback.
class Logger {
public:
  /// Test this before making a record, so that a level that is off costs one comparison.
  bool wants(LogLevel level) const { return level >= level_; }
  void write(LogRecord record);

  /// The callback may call the manager, so its records wait until the manager is in a state to be called.
  void deliver() {
    if (!waiting_.empty()) deliverWaiting();
  }

  void setLevel(LogLevel level) { level_ = level; }
  void setFormat(LogFormat format) { format_ = format; }
  void setLogger(std::shared_ptr<spdlog::logger> logger);
  Result<> setFile(const std::string& path);
  void setCallback(std::function<void(const LogRecord&)> callback);

private:
  void deliverWaiting();

  LogLevel level_ = LogLevel::warning;
  LogFormat format_ = LogFormat::text;
  std::shared_ptr<spdlog::logger> logger_; ///< The console's is made on first use.
  Callback<const LogRecord&> callback_;
  std::vector<LogRecord> waiting_;
  bool delivering_ = false;
};

} // namespace pxd::detail
