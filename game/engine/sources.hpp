#pragma once

// The scripts on the disk. `world.prg` and `menu.prg` are the game's two modules, and each file in `mods/` is one more.

#include <pxd/compiler.hpp>

#include <filesystem>
#include <map>

namespace game {

class Sources {
public:
  explicit Sources(std::filesystem::path folder) : folder_(std::move(folder)), seen_(stamps()) {}

  /// Paths from the folder, in the order in which they are loaded.
  static std::vector<std::string> ownFiles() { return {"world.prg", "menu.prg"}; }
  static bool isMod(std::string_view module) { return module != "world" && module != "menu"; }
  std::vector<std::string> modFiles() const;
  /// Its imports must stay inside the folder.
  pxd::Result<pxd::Compiled> compile(const std::string& file) const;
  /// Whether a file has come, gone or changed since the last time that this said so.
  bool takeEdit();

private:
  using Stamps = std::map<std::filesystem::path, std::filesystem::file_time_type>;

  Stamps stamps() const;
  pxd::Result<std::string> read(const std::string& file) const;

  std::filesystem::path folder_;
  Stamps seen_;
};

} // namespace game
