#pragma once

#include "scenarios.hpp"

namespace release {

using Lines = std::vector<std::string>;

/// The files of one release. Each method throws if it fails.
class Folder {
public:
  explicit Folder(std::string path) : path_(std::move(path)) {}

  std::string read(const std::string& file) const;
  Lines readLines(const std::string& file) const;
  /// Refuses to replace a file.
  void create(const std::string& file, const std::string& bytes) const;
  void createLines(const std::string& file, const Lines& lines) const;

  /// The binary that this build makes of the kept source.
  std::string build(const Script& script) const;

private:
  std::string path_;
};

} // namespace release
