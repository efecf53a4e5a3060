#include "console.hpp"

#include <cerrno>
#include <csignal>
#include <string>
#include <system_error>

#ifndef _WIN32
#include <fcntl.h>
#endif

namespace cli {
namespace {

int outputFailure = 0; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

void noteOutputFailure() {
  if (outputFailure != 0) return;
  outputFailure = errno != 0 ? errno : EIO;
  const std::string cause = std::generic_category().message(outputFailure);
  static_cast<void>(std::fprintf(stderr, "pxd: error: cannot write to standard output: %s\n", cause.c_str()));
}

} // namespace

void prepareConsole() {
#ifndef _WIN32
  // Opened the wrong way round, each still fails as a closed one does.
  for (int descriptor = 0; descriptor <= 2; ++descriptor) {
    if (fcntl(descriptor, F_GETFD) < 0) open("/dev/null", descriptor == 0 ? O_WRONLY : O_RDONLY);
  }
  // A file that passes the size limit is then an error like a full disk, and no kill.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
#endif
}

void writeText(std::FILE* stream, std::string_view text) {
  if (text.empty()) return;
  if (std::fwrite(text.data(), 1, text.size(), stream) != text.size() && stream == stdout) noteOutputFailure();
}

void writeLine(std::FILE* stream, std::string_view line) { writeText(stream, std::string(line) + '\n'); }

void tell(std::string_view line) {
  flushConsole();
  writeLine(stderr, line);
}

bool flushConsole() {
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) noteOutputFailure();
  return outputFailure == 0 && std::ferror(stderr) == 0;
}

bool hasReaderGone() { return outputFailure == EPIPE; }

} // namespace cli
