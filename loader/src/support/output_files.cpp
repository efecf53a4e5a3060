#include <pxd/detail/output_files.hpp>

#include <cerrno>
#include <charconv>

#ifndef _WIN32
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#endif

namespace pxd::detail {
namespace {

namespace fs = std::filesystem;

/// As many as Linux follows.
constexpr int mostLinks = 40;

std::optional<int> descriptorAt(const fs::path& path) {
  const std::string name = fromPath(path.filename());
  int number = 0;
  const auto read = std::from_chars(name.data(), name.data() + name.size(), number);
  if (read.ec != std::errc() || read.ptr != name.data() + name.size()) return std::nullopt;
  std::error_code missing;
  return fs::equivalent(path.parent_path(), "/dev/fd", missing) ? std::optional(number) : std::nullopt;
}

} // namespace

File openFile(const fs::path& path, std::string_view mode) {
#ifdef _WIN32
  return File(_wfopen(path.c_str(), std::wstring(mode.begin(), mode.end()).c_str()));
#else
  return File(std::fopen(path.c_str(), std::string(mode).c_str()));
#endif
}

std::error_code lastFileError() { return {errno, std::generic_category()}; }

fs::path followLinks(fs::path path) {
  for (int count = 0; count < mostLinks && !descriptorAt(path); ++count) {
    std::error_code noLink;
    const fs::path target = fs::read_symlink(path, noLink);
    if (noLink) break;
    path = path.parent_path() / target;
  }
  return path;
}

std::optional<int> descriptorOf(const std::string& path) { return descriptorAt(followLinks(toPath(path))); }

bool isSameFile(const std::string& first, const std::string& second) {
  if (first.empty() || second.empty()) return false;
  std::error_code failure;
  if (!fs::exists(toPath(first), failure)) {
    const auto place = [&](const std::string& path) {
      return fs::weakly_canonical(fs::absolute(followLinks(toPath(path)), failure), failure);
    };
    const fs::path planned = place(first);
    return !planned.empty() && planned == place(second);
  }
#ifdef _WIN32
  return fs::equivalent(toPath(first), toPath(second), failure);
#else
  // The standard library refuses to compare pipes.
  struct stat one = {};
  struct stat other = {};
  return stat(first.c_str(), &one) == 0 && stat(second.c_str(), &other) == 0 && one.st_dev == other.st_dev &&
         one.st_ino == other.st_ino;
#endif
}

Result<> checkNotAnInput(const std::string& output, const std::vector<std::string>& inputs) {
  std::error_code missing;
  if (fs::is_other(toPath(output), missing)) return {};
  for (const std::string& input : inputs) {
    if (isSameFile(output, input))
      return fileError(output, "this file is also an input, and writing would destroy it; choose another name");
  }
  return {};
}

bool isReadOnly(const fs::path& path) {
  std::error_code missing;
  const fs::file_status status = fs::status(path, missing);
  if (!fs::is_regular_file(status)) return false;
  constexpr fs::perms writing = fs::perms::owner_write | fs::perms::group_write | fs::perms::others_write;
#ifndef _WIN32
  if (access(path.c_str(), W_OK) != 0) return true;
#endif
  return (status.permissions() & writing) == fs::perms::none;
}

File openOutput(const std::string& path, bool append) {
#ifndef _WIN32
  if (const std::optional<int> descriptor = descriptorOf(path)) {
    const int copy = fcntl(*descriptor, F_DUPFD_CLOEXEC, 0);
    if (copy < 0) return nullptr;
    File file(fdopen(copy, "wb"));
    if (!file) close(copy);
    return file;
  }
#endif
  if (!isReadOnly(toPath(path))) return openFile(toPath(path), append ? "ab" : "wb");
  errno = EACCES;
  return nullptr;
}

} // namespace pxd::detail
