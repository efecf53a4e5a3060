#include "engine/sources.hpp"

#include <algorithm>
#include <fstream>

namespace game {

namespace fs = std::filesystem;

Sources::Stamps Sources::stamps() const {
  Stamps found;
  for (const fs::path& folder : {folder_, folder_ / "mods"}) {
    std::error_code problem;
    for (fs::directory_iterator entry(folder, problem); !problem && entry != end(entry); entry.increment(problem)) {
      std::error_code gone;
      std::string extension = entry->path().extension().string();
      for (char& letter : extension) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
      if (extension == ".prg") found[entry->path()] = entry->last_write_time(gone);
    }
  }
  return found;
}

std::vector<std::string> Sources::modFiles() const {
  std::vector<std::string> files;
  for (const auto& [path, time] : stamps()) {
    if (path.parent_path() == folder_ / "mods") files.push_back("mods/" + path.filename().string());
  }
  return files;
}

pxd::Result<std::string> Sources::read(const std::string& file) const {
  constexpr std::uintmax_t largest = 1 << 20;
  const fs::path path = fs::path(file).lexically_normal();
  if (path.has_root_path() || path.empty() || *path.begin() == "..") return pxd::Error{"it lies outside the scripts"};
  std::error_code problem;
  const std::uintmax_t size = fs::file_size(folder_ / path, problem);
  if (problem) return pxd::Error{problem.message()};
  if (size > largest) return pxd::Error{"it is larger than 1 MiB"};
  std::string text(size, '\0');
  if (!std::ifstream(folder_ / path, std::ios::binary).read(text.data(), static_cast<std::streamsize>(size)))
    return pxd::Error{"it cannot be read"};
  return text;
}

pxd::Result<pxd::Compiled> Sources::compile(const std::string& file) const {
  const pxd::Result<std::string> text = read(file);
  if (!text) return pxd::Error{(folder_ / file).string() + ": " + text.error().message};
  // An editor may empty a file for a moment as it saves. Loading that would drop all that the module has.
  if (text->empty()) return pxd::Error{file + ": it is empty"};
  pxd::CompileOptions options;
  options.readImport = [this](const std::string& path) { return read(path); };
  return pxd::compile(*text, file, options);
}

bool Sources::takeEdit() {
  const Stamps now = stamps();
  const bool isBeingWritten = std::any_of(now.begin(), now.end(), [](const auto& file) {
    return std::chrono::abs(fs::file_time_type::clock::now() - file.second) < std::chrono::milliseconds(50);
  });
  if (isBeingWritten || now == seen_) return false;
  seen_ = now;
  return true;
}

} // namespace game
