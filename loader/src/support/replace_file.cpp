// Replacing a file so that a failure leaves the earlier one whole.

#include <pxd/detail/output_files.hpp>

#include <fmt/core.h>

#include <array>
#include <random>

#ifdef _WIN32
#include <io.h>
#else
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#endif
#ifdef __linux__
#include <sys/xattr.h>
#endif

namespace pxd::detail {
namespace {

namespace fs = std::filesystem;

Error cannotWrite(const std::string& path, std::string_view cause) {
  return fileError(path, fmt::format("cannot write the file: {}", cause));
}

std::error_code putBytes(std::FILE* file, std::string_view bytes) {
  const bool written = bytes.empty() || std::fwrite(bytes.data(), 1, bytes.size(), file) == bytes.size();
  return written && std::fflush(file) == 0 ? std::error_code() : lastFileError();
}

fs::path folderOf(const fs::path& file) { return file.has_parent_path() ? file.parent_path() : "."; }

#ifdef _WIN32

std::error_code syncFile(std::FILE* file) { return _commit(_fileno(file)) == 0 ? std::error_code() : lastFileError(); }
std::error_code syncFolder(const fs::path& /*folder*/) { return {}; }
File createLike(const fs::path& path, const fs::path& /*model*/) { return openFile(path, "wb"); }

#else

std::error_code syncFile(std::FILE* file) { return fsync(fileno(file)) == 0 ? std::error_code() : lastFileError(); }

/// Makes a rename last. Some folders cannot be opened, and some file systems cannot sync one.
std::error_code syncFolder(const fs::path& folder) {
  const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return {};
  const bool failed = fsync(descriptor) != 0 && (errno == EIO || errno == ENOSPC);
  const std::error_code failure = failed ? lastFileError() : std::error_code();
  close(descriptor);
  return failure;
}

/// Where there is an access list, the mode's bits for the group are only its mask.
void copyAccessList([[maybe_unused]] const fs::path& model, [[maybe_unused]] int descriptor) {
#ifdef __linux__
  constexpr const char* name = "system.posix_acl_access";
  std::array<char, 4096> list{};
  const ssize_t size = getxattr(model.c_str(), name, list.data(), list.size());
  size > 0 ? fsetxattr(descriptor, name, list.data(), static_cast<std::size_t>(size), 0)
           : fremovexattr(descriptor, name);
#endif
}

/// A new file that is at no moment more readable than `model`, if that exists.
File createLike(const fs::path& path, const fs::path& model) {
  struct stat earlier = {};
  const bool exists = stat(model.c_str(), &earlier) == 0;
  const int descriptor =
      open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, exists ? earlier.st_mode & 0600 : 0666);
  if (descriptor < 0) return nullptr;
  if (exists) {
    const bool keepsGroup = fchown(descriptor, earlier.st_uid, earlier.st_gid) == 0 ||
                            fchown(descriptor, static_cast<uid_t>(-1), earlier.st_gid) == 0;
    if (keepsGroup) copyAccessList(model, descriptor);
    // Another group gets only what everyone has.
    const unsigned allowed = keepsGroup ? 0777U : 0707U | (earlier.st_mode & 07U) << 3;
    fchmod(descriptor, static_cast<mode_t>(earlier.st_mode & allowed));
  }
  File file(fdopen(descriptor, "wb"));
  if (!file) close(descriptor);
  return file;
}

#endif

/// A device, a pipe or an open descriptor must stay what it is.
bool isStream(const std::string& path) {
  std::error_code missing;
  return descriptorOf(path) || fs::is_other(toPath(path), missing);
}

/// The file that a replacement takes the place of.
Result<fs::path> findTarget(const std::string& path) {
  std::error_code failure;
  const fs::file_status status = fs::status(toPath(path), failure);
  if (!fs::status_known(status)) return cannotWrite(path, failure.message());
  if (fs::is_directory(status)) return cannotWrite(path, "it is a folder");
  if (isReadOnly(toPath(path))) return cannotWrite(path, "it is read-only");
  return followLinks(toPath(path));
}

/// Gives the new file's path. Its name is short, since the target's may be as long as a name can be.
Result<fs::path> writeBeside(const std::string& path, const fs::path& target, std::string_view bytes) {
  const fs::path temporary = folderOf(target) / fmt::format("pxd-{:08x}.tmp", std::random_device()());
  File file = createLike(temporary, target);
  if (!file) return cannotWrite(path, lastFileError().message());
  std::error_code failure = putBytes(file.get(), bytes);
  if (!failure && !bytes.empty()) failure = syncFile(file.get());
  file.reset();
  if (!failure) return temporary;
  std::error_code ignored;
  fs::remove(temporary, ignored);
  return cannotWrite(path, failure.message());
}

/// A rename would part the file from its other names, so this writes into it. Meanwhile `copy` holds all the new bytes.
Result<> overwrite(const std::string& path, const fs::path& target, const fs::path& copy, std::string_view bytes) {
  std::error_code failure;
  std::error_code ignored;
  const std::uintmax_t earlierSize = fs::file_size(target, failure);
  // Growing comes first, since it is what a full disk stops, and it can be undone.
  if (!failure && bytes.size() > earlierSize) {
    File end = openFile(target, "ab");
    failure = end ? putBytes(end.get(), bytes.substr(static_cast<std::size_t>(earlierSize))) : lastFileError();
    end.reset();
    if (failure) fs::resize_file(target, earlierSize, ignored);
  }
  const File file = failure ? nullptr : openFile(target, "r+b");
  if (!file) {
    if (!failure) failure = lastFileError();
    fs::remove(copy, ignored);
    return cannotWrite(path, failure.message());
  }
  failure = putBytes(file.get(), bytes);
  if (!failure) fs::resize_file(target, bytes.size(), failure);
  if (!failure) failure = syncFile(file.get());
  if (failure) return cannotWrite(path, fmt::format("{}; all of it is in '{}'", failure.message(), fromPath(copy)));
  fs::remove(copy, ignored);
  return {};
}

} // namespace

Result<> checkReplaceable(const std::string& path) {
  if (isStream(path)) {
    const bool isClosed = descriptorOf(path) && !openOutput(path, false);
    return isClosed ? cannotWrite(path, "it is not open for writing") : Result<>();
  }
  const Result<fs::path> target = findTarget(path);
  const Result<fs::path> probe = target ? writeBeside(path, *target, {}) : target;
  if (!probe) return probe.error();
  std::error_code ignored;
  fs::remove(*probe, ignored);
  return {};
}

Result<> replaceFile(const std::string& path, std::string_view bytes) {
  if (isStream(path)) {
    if (descriptorOf(path) == 1) static_cast<void>(std::fflush(stdout));
    const File file = openOutput(path, false);
    const std::error_code failure = file ? putBytes(file.get(), bytes) : lastFileError();
    return failure ? cannotWrite(path, failure.message()) : Result<>();
  }
  const Result<fs::path> target = findTarget(path);
  const Result<fs::path> written = target ? writeBeside(path, *target, bytes) : target;
  if (!written) return written.error();

  std::error_code failure;
  if (const std::uintmax_t names = fs::hard_link_count(*target, failure); !failure && names > 1) {
    syncFolder(folderOf(*target));
    return overwrite(path, *target, *written, bytes);
  }
  fs::rename(*written, *target, failure);
  std::error_code ignored;
  if (failure) fs::remove(*written, ignored);
  if (!failure) failure = syncFolder(folderOf(*target));
  return failure ? cannotWrite(path, failure.message()) : Result<>();
}

} // namespace pxd::detail
