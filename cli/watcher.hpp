#pragma once

#include <pxd/detail/files.hpp>

#include <map>

namespace cli {

/// Notices when a script's files are saved. It looks them up by name each time, so it also follows an editor that
/// writes a new file and renames it.
class Watcher {
public:
  void watch(const std::vector<std::string>& files) {
    std::map<std::string, Stamp> stamps;
    // A file that was known keeps its stamp, so that an edit during the compilation is not missed.
    for (const std::string& file : files) stamps[file] = seen_.contains(file) ? seen_[file] : stampOf(file);
    seen_ = stamps;
    taken_ = std::move(stamps);
  }

  /// True once a change has stayed as it is from one call to the next, so that no half-written file is read.
  bool hasChanged() {
    bool isSteady = true;
    for (auto& [file, stamp] : seen_) {
      const Stamp before = std::exchange(stamp, stampOf(file));
      isSteady = isSteady && stamp == before;
    }
    return isSteady && seen_ != taken_;
  }

  /// Whether the last call of `hasChanged` saw the files as they were at `watch`.
  bool isAsTaken() const { return seen_ == taken_; }

private:
  using Stamp = std::pair<std::filesystem::file_time_type, std::uintmax_t>;

  /// A file that is missing has a stamp too.
  static Stamp stampOf(const std::string& file) {
    std::error_code missing;
    const std::filesystem::path path = pxd::detail::toPath(file);
    return {std::filesystem::last_write_time(path, missing), std::filesystem::file_size(path, missing)};
  }

  std::map<std::string, Stamp> seen_;
  std::map<std::string, Stamp> taken_;
};

} // namespace cli
