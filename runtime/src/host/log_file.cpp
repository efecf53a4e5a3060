#include "host/log_file.hpp"

// Nothing here uses fmt: the engine's spdlog may bring another version of it.
#include <spdlog/details/os.h>
#include <spdlog/formatter.h>

namespace pxd::detail {

Result<std::shared_ptr<LogFile>> LogFile::open(const std::string& path) {
  std::error_code ignored;
  std::filesystem::create_directories(toPath(path).parent_path(), ignored);
  File file = openOutput(path, true);
  if (!file) return fileError(path, "cannot open the log: " + lastFileError().message());
  return std::make_shared<LogFile>(path, std::move(file));
}

LogFile::~LogFile() {
  if (isTold_) return;
  if (const Result<> whole = check(); !whole)
    static_cast<void>(std::fprintf(stderr, "%s\n", whole.error().message.c_str()));
}

Result<> LogFile::check() {
  flush();
  if (!failure_) return {};
  isTold_ = true;
  return fileError(path_, "cannot write the log: " + failure_.message());
}

void LogFile::log(const spdlog::details::log_msg& message) {
  const std::string line =
      std::string(message.payload.data(), message.payload.size()) + spdlog::details::os::default_eol;
  if (std::fwrite(line.data(), 1, line.size(), file_.get()) != line.size() && !failure_) failure_ = lastFileError();
}

void LogFile::flush() {
  if (std::fflush(file_.get()) != 0 && !failure_) failure_ = lastFileError();
}

} // namespace pxd::detail
