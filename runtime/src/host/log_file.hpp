#pragma once

// A disk can fill up in the midst of a frame, where nobody can be told. So the log's file remembers its first failure
// until the engine asks.

#include <pxd/detail/output_files.hpp>

#include <spdlog/sinks/sink.h>

namespace pxd::detail {

class LogFile final : public spdlog::sinks::sink {
public:
  /// Makes the file's folder if that is missing.
  static Result<std::shared_ptr<LogFile>> open(const std::string& path);

  LogFile(std::string path, File file) : path_(std::move(path)), file_(std::move(file)) {}
  /// A failure that nobody has asked about goes to standard error.
  ~LogFile() override;
  LogFile(const LogFile&) = delete;
  LogFile& operator=(const LogFile&) = delete;

  /// Flushes, and fails if any record has been lost.
  Result<> check();

  void log(const spdlog::details::log_msg& message) override;
  void flush() override;
  void set_pattern(const std::string& /*pattern*/) override {}
  void set_formatter(std::unique_ptr<spdlog::formatter> /*formatter*/) override {}

private:
  std::string path_;
  File file_;
  std::error_code failure_;
  bool isTold_ = false;
};

} // namespace pxd::detail
