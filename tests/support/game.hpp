#pragma once

#include <pxd/script_manager.hpp>

#include <filesystem>

namespace test {

using Lines = std::vector<std::string>;

template <class Result> std::string messageOf(const Result& result) {
  return result ? "no error" : result.error().message;
}

/// These throw if the text is wrong.
pxd::VerifiedModule assembled(std::string_view text);
std::string bytesOf(const pxd::VerifiedModule& module, pxd::Format format = pxd::Format::native);
std::string readAll(const std::filesystem::path& path);

/// A text that ends with a line break has an empty last line.
Lines splitLines(std::string_view text);
std::string_view withoutTrailingSpace(std::string_view text);

/// A manager that writes down all that its scripts do.
struct Game {
  explicit Game(pxd::Tier tier = pxd::Tier::fast, const pxd::Limits& limits = {}, pxd::Allocator* allocator = nullptr);

  /// Throws if the module does not load.
  void load(const pxd::VerifiedModule& module, std::string_view name = "test");
  /// Runs frames of 16 ms; frame f is at f * 16 ms.
  void run(int frames = 1);
  /// Runs until nothing can run again, for at most 10,000 frames.
  void finish();
  void record(const std::string& effect);

  Lines effects; ///< `frame program: what`.
  Lines printed; ///< Just the texts, and `fault: message`.
  Lines log;
  pxd::ScriptManager scripts;
};

/// A folder that lasts as long as this object.
class TemporaryFolder {
public:
  TemporaryFolder();
  ~TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  std::string path(std::string_view name = {}) const { return (path_ / name).string(); }
  /// Gives the file's path.
  std::string write(std::string_view name, std::string_view content) const;

private:
  std::filesystem::path path_;
};

} // namespace test
