#include "saved_modules.hpp"

#include "module_changes.hpp"

#include <pxd/detail/output_files.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

namespace cli {
namespace {

namespace fs = std::filesystem;
using pxd::detail::toPath;

const std::string& pathOf(const NamedModule& each) { return each.module.module().origin; }

/// The folders of a path, from the outermost.
struct Folders {
  explicit Folders(const fs::path& file) : isAbsolute(file.has_root_directory()) {
    for (const fs::path& part : file.lexically_normal().parent_path()) {
      if (part == "..") {
        ++ups;
      } else {
        names.push_back(part);
      }
    }
  }

  std::size_t sharedEnd(const Folders& other) const {
    const auto differing = std::mismatch(names.rbegin(), names.rend(), other.names.rbegin(), other.names.rend());
    return static_cast<std::size_t>(differing.first - names.rbegin());
  }

  bool isAbsolute;
  std::size_t ups = 0; ///< How often `..` stands before the names.
  std::vector<fs::path> names;
};

struct GivenFile {
  explicit GivenFile(NamedModule& given)
      : file(&given), real(fs::weakly_canonical(fs::absolute(toPath(pathOf(given))), failure)),
        typed(fs::absolute(toPath(pathOf(given)))) {}

  std::size_t sharedEnd(const Folders& saved) const { return std::max(saved.sharedEnd(real), saved.sharedEnd(typed)); }

  std::error_code failure;
  NamedModule* file;
  Folders real;
  Folders typed;
  const NamedModule* match = nullptr;
};

struct SavedFile {
  const NamedModule* module;
  Folders folders;
  const GivenFile* match = nullptr;
};

bool isAtSavedPath(const GivenFile& given, const SavedFile& saved) {
  return pxd::detail::isSameFile(pathOf(*given.file), pathOf(*saved.module));
}

/// Whether the saved path could lead to the file from some folder.
bool fitsSavedPath(const GivenFile& given, const SavedFile& saved) {
  return given.sharedEnd(saved.folders) == saved.folders.names.size() || isAtSavedPath(given, saved);
}

bool hasSavedContent(const GivenFile& given, const SavedFile& saved) {
  return hasSameContent(given.file->module.module(), saved.module->module.module());
}

/// The folder `ups` above the one from which the saved path would lead to the file.
std::optional<std::vector<fs::path>> startOf(const GivenFile& given, const SavedFile& saved, std::size_t ups) {
  const std::size_t cut = saved.folders.names.size() + ups - saved.folders.ups;
  std::vector<fs::path> names = given.typed.names;
  if (saved.folders.isAbsolute || cut > names.size() ||
      saved.folders.sharedEnd(given.typed) < saved.folders.names.size())
    return std::nullopt;
  names.resize(names.size() - cut);
  return names;
}

/// The files and the save's modules that have one stem.
class Namesakes {
public:
  std::vector<GivenFile> given;
  std::vector<SavedFile> saved;

  /// From the strongest evidence to the weakest. A bare `main.prg` is weak, since it means another file in each folder.
  void pairUp() {
    if (given.size() == 1 && saved.size() == 1) return pair(given[0], saved[0]);
    pairBy([](auto& file, auto& module) { return !module.folders.names.empty() && isAtSavedPath(file, module); });
    pairBy(
        [this](auto& file, auto& module) { return isPlainlyOther(file, module) ? 0 : file.sharedEnd(module.folders); });
    pairBy(hasSavedContent, Rivals::unpaired);
    pairBy([this](auto& file, auto& module) { return isAtSavedPath(file, module) && !hasLikelierFile(file, module); },
           Rivals::unpaired);
    pairBy([this](auto& file, auto& module) { return liesAsSaved(file, module); }, Rivals::unpaired);
  }

  pxd::Result<> checkDecided() const {
    const auto file = std::find_if(given.begin(), given.end(), [](auto& each) { return each.match == nullptr; });
    std::string candidates;
    for (const SavedFile& each : saved) {
      if (each.match == nullptr) candidates += fmt::format("'{}' ({}), ", each.module->name, pathOf(*each.module));
    }
    if (file == given.end() || candidates.empty()) return {};
    return pxd::detail::fileError(
        pathOf(*file->file),
        fmt::format("cannot tell whether this is the save's module {}or a new one; say which with --module NAME={}",
                    candidates, pathOf(*file->file)));
  }

private:
  enum class Rivals : std::uint8_t { all, unpaired };

  static void pair(GivenFile& file, SavedFile& module) {
    file.match = module.module;
    module.match = &file;
  }

  /// Pairs a file and a module if they score above zero, and higher than either does with a rival.
  template <class Score> void pairBy(Score score, Rivals rivals = Rivals::all) {
    std::vector<std::vector<std::size_t>> scores;
    for (const GivenFile& file : given) {
      scores.emplace_back();
      for (const SavedFile& module : saved) {
        const bool isOpen = file.match == nullptr && module.match == nullptr;
        const bool isOut = rivals == Rivals::unpaired ? !isOpen : file.match != nullptr && module.match != nullptr;
        scores.back().push_back(isOut ? 0 : static_cast<std::size_t>(score(file, module)));
      }
    }
    for (std::size_t row = 0; row < given.size() && !saved.empty(); ++row) {
      const auto best = std::max_element(scores[row].begin(), scores[row].end());
      const auto column = static_cast<std::size_t>(best - scores[row].begin());
      const auto isAsGood = [&](const std::vector<std::size_t>& other) { return other[column] >= *best; };
      if (*best > 0 && given[row].match == nullptr && saved[column].match == nullptr &&
          std::ranges::count(scores[row], *best) == 1 && std::ranges::count_if(scores, isAsGood) == 1)
        pair(given[row], saved[column]);
    }
  }

  /// From this folder, the module's path leads to another file, and another module's path to this one.
  bool isPlainlyOther(const GivenFile& file, const SavedFile& module) const {
    std::error_code missing;
    return file.sharedEnd(module.folders) > 0 && fs::exists(toPath(pathOf(*module.module)), missing) &&
           !isAtSavedPath(file, module) &&
           std::ranges::any_of(saved, [&](const SavedFile& other) { return isAtSavedPath(file, other); });
  }

  bool hasLikelierFile(const GivenFile& file, const SavedFile& module) const {
    const auto likeness = [&](const GivenFile& each) {
      return countSharedNames(each.file->module.module(), module.module->module.module());
    };
    return std::ranges::any_of(
        given, [&](const GivenFile& other) { return other.match == nullptr && likeness(other) > likeness(file); });
  }

  /// Whether the file lies to one that is paired already as their saved paths lay to each other.
  bool liesAsSaved(const GivenFile& file, const SavedFile& module) const {
    return std::ranges::any_of(saved, [&](const SavedFile& other) {
      const std::size_t ups = std::max(module.folders.ups, other.folders.ups);
      const auto start = other.match != nullptr ? startOf(file, module, ups) : std::nullopt;
      return start && start == startOf(*other.match, other, ups);
    });
  }
};

/// The stem of the files that may be this module. It can have been given another name, or reloaded from another file.
std::string stemFor(const NamedModule& module, const std::multimap<std::string, const NamedModule*>& files) {
  std::string stem = stemOf(pathOf(module));
  for (auto [file, end] = files.equal_range(stem); file != end; ++file) {
    if (pxd::detail::isSameFile(pathOf(*file->second), pathOf(module))) return stem;
  }
  const bool isNumbered = module.name.starts_with(stem + "-") &&
                          module.name.find_first_not_of("0123456789", stem.size() + 1) == std::string::npos;
  return !isNumbered && files.contains(module.name) ? module.name : stem;
}

/// `why` finishes the sentence.
std::string warnOfGuess(const NamedModule& file, const NamedModule& saved, std::string_view why) {
  return pxd::detail::printable(
      fmt::format("{0}: warning: this is taken for the new version of the save's module '{1}' ({2}), although {3}; if "
                  "it is another module, give it a name of its own with --module NAME={0}",
                  pathOf(file), saved.name, pathOf(saved), why));
}

std::optional<std::string> doubt(const GivenFile& given, const SavedFile& saved) {
  const bool isRenamed = stemOf(pathOf(*given.file)) != stemOf(pathOf(*saved.module));
  const bool isElsewhere = !fitsSavedPath(given, saved) && !hasSavedContent(given, saved);
  if (!isRenamed && !isElsewhere) return std::nullopt;
  const std::string lost = describeLosses(saved.module->module.module(), given.file->module.module());
  if (!lost.empty()) return warnOfGuess(*given.file, *saved.module, "it lacks " + lost);
  if (isElsewhere) return warnOfGuess(*given.file, *saved.module, "it lies in another folder");
  return std::nullopt;
}

} // namespace

std::string stemOf(const std::string& path) { return pxd::detail::fromPath(toPath(path).stem()); }

pxd::Result<std::vector<std::string>> findSavedModules(std::vector<NamedModule>& files,
                                                       const std::vector<NamedModule>& saved) {
  // A file that is given several times has its modules in that order, so each time counts as a stem of its own.
  std::map<std::pair<std::string, std::size_t>, Namesakes> groups;
  std::multimap<std::string, const NamedModule*> byStem;
  std::set<std::string_view> chosen;
  std::map<std::string_view, std::size_t> times;
  for (NamedModule& file : files) {
    if (!file.name.empty()) {
      chosen.insert(file.name);
      continue;
    }
    byStem.emplace(stemOf(pathOf(file)), &file);
    groups[{stemOf(pathOf(file)), times[pathOf(file)]++}].given.emplace_back(file);
  }
  times.clear();
  for (const NamedModule& module : saved) {
    if (chosen.contains(module.name)) continue;
    // A single file is the new version of a save's single module, whatever it is called now.
    const std::string stem =
        files.size() == 1 && saved.size() == 1 ? stemOf(pathOf(files[0])) : stemFor(module, byStem);
    groups[{stem, times[pathOf(module)]++}].saved.push_back({&module, Folders(toPath(pathOf(module)))});
  }

  std::vector<std::string> warnings;
  for (auto& [stem, group] : groups) {
    group.pairUp();
    if (const pxd::Result<> decided = group.checkDecided(); !decided) return decided.error();
    for (const SavedFile& each : group.saved) {
      if (each.match == nullptr) continue;
      each.match->file->name = each.module->name;
      if (std::optional<std::string> warning = doubt(*each.match, each)) warnings.push_back(std::move(*warning));
    }
  }
  return warnings;
}

} // namespace cli
