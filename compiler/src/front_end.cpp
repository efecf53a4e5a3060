// Reads a source and its imports, parses each, and has them checked together.

#include "check/checker.hpp"
#include "module_interface.hpp"
#include "parse/parser.hpp"

#include <pxd/detail/files.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <unordered_set>

namespace pxd::syntax {
namespace {

std::string normalize(const std::filesystem::path& path) {
  const std::u8string text = path.lexically_normal().generic_u8string();
  return {text.begin(), text.end()};
}

/// What a file's error says, without the file's name.
std::string_view causeOf(const Error& error) {
  constexpr std::string_view marker = "error: ";
  const std::string_view line = std::string_view(error.message).substr(0, error.message.find('\n'));
  const std::size_t at = line.find(marker);
  return at == std::string_view::npos ? line : line.substr(at + marker.size());
}

/// What the analyses of a file and of the modules that it uses have in common.
struct Reading {
  const CompileOptions& options;
  std::map<std::string, std::shared_ptr<const Analysis>> modules = {}; ///< By identity. Null while it is being read.
  std::uint64_t size = 0;                                              ///< Of the modules so far.
};

std::unique_ptr<Analysis> analyzeAt(std::string text, std::string_view file, Reading& reading, std::uint32_t depth);

class Importer {
public:
  Importer(Analysis& analysis, Reading& reading) : analysis_(analysis), reading_(reading), options_(reading.options) {}

  void addMain(std::string text, std::string_view name, std::uint32_t depth) {
    const std::string identity = identify(normalize(detail::toPath(name)));
    known_.insert(identity);
    reading_.modules.emplace(identity, nullptr);
    size_ = text.size();
    add(std::move(text), std::string(name), identity, depth);
    reading_.modules.erase(identity);
    declareModules(analysis_);
  }
  std::uint64_t size() const { return size_; }

private:
  std::string identify(const std::string& path) const {
    return options_.identifyImport ? options_.identifyImport(path) : path;
  }

  void add(std::string text, std::string name, std::string identity, std::uint32_t depth) {
    SourceFile& file = analysis_.files.emplace_back(detail::SourceText(std::move(name), std::move(text)));
    file.identity = std::move(identity);
    analysis_.isParsing = true;
    Parser(analysis_, file, options_.nesting).parseFile();
    analysis_.isParsing = false;
    for (Symbol& declaration : file.declarations) {
      if (declaration.kind == Symbol::import) follow(declaration, depth);
    }
    for (Symbol& declaration : file.declarations) {
      if (declaration.kind != Symbol::import) analysis_.declarations.push_back(&declaration);
    }
  }

  void follow(const Symbol& import, std::uint32_t depth) {
    if (import.value->kind != Expression::string || (import.damaged && import.value->stringValue->empty())) {
      analysis_.lacksImport = true;
      return;
    }
    std::string written = *import.value->stringValue;
    std::replace(written.begin(), written.end(), '\\', '/');
    const std::string path =
        choosePath(import, detail::toPath(import.file->source.name()).parent_path() / detail::toPath(written));
    const Result<> added = import.name.id != 0 ? addModule(path, moduleNameOf(written), depth) : addCopy(path, depth);
    if (added) return;
    analysis_.lacksImport = true;
    analysis_.report(Severity::error, *import.file, import.value->range,
                     fmt::format("cannot import '{}': {}", path, causeOf(added.error())));
  }

  Result<> addCopy(const std::string& path, std::uint32_t depth) {
    std::string identity = identify(path);
    if (!known_.insert(identity).second) return {};
    Result<std::string> text = read(path, depth);
    if (!text) return text.error();
    add(std::move(*text), path, std::move(identity), depth + 1);
    return {};
  }

  Result<> addModule(const std::string& path, const std::string& name, std::uint32_t depth) {
    const std::string identity = identify(path);
    if (!reading_.modules.contains(identity)) {
      const std::uint64_t before = size_;
      Result<std::string> text = read(path, depth);
      if (!text) return text.error();
      size_ = before;
      std::shared_ptr<const Analysis> analysed = analyzeAt(std::move(*text), path, reading_, depth + 1);
      reading_.modules[identity] = std::move(analysed);
    }
    const std::shared_ptr<const Analysis>& module = reading_.modules[identity];
    if (module == nullptr)
      return Error{"modules cannot use each other in a circle; move what they share into a third, or use events"};
    if (module->count(Severity::error) > 0) {
      const std::vector<Diagnostic> all = module->diagnostics();
      const Diagnostic& first = *std::find_if(all.begin(), all.end(),
                                              [](const Diagnostic& each) { return each.severity == Severity::error; });
      return Error{fmt::format("on line {} of {}, {}", first.line, first.file, first.message)};
    }
    const auto [known, isNew] = modules_.emplace(name, module.get());
    if (known->second != module.get() || name == moduleNameOf(analysis_.files.front().source.name()))
      return Error{
          fmt::format("a module has its file's name, so two here would be '{}'; rename one of the files", name)};
    if (isNew) analysis_.modules.push_back({name, module});
    return {};
  }

  /// After a linked folder, `..` leads the system to the parent of the link's target, and us to that of the link.
  std::string choosePath(const Symbol& import, const std::filesystem::path& joined) {
    std::string path = normalize(joined);
    if (!options_.locateImport || std::find(joined.begin(), joined.end(), "..") == joined.end()) return path;
    std::string systems = options_.locateImport(detail::fromPath(joined));
    if (systems.empty()) return path;
    const std::string ours = options_.locateImport(path);
    if (ours.empty()) return systems;
    if (ours != systems) {
      analysis_.report(Severity::warning, *import.file, import.value->range,
                       fmt::format("this imports '{}', but a folder on the way is a link, so other programs would open "
                                   "'{}'; rename one of the two, or write a path that avoids the link",
                                   path, systems));
    }
    return path;
  }

  Result<std::string> read(const std::string& path, std::uint32_t depth) {
    if (!options_.readImport) return Error{"this engine gives the compiler no way to read other files"};
    if (depth >= options_.importDepth)
      return Error{fmt::format("the imports go deeper than the importDepth limit of {}", options_.importDepth)};
    const Result<std::string> bytes = options_.readImport(path);
    if (!bytes) return bytes.error();
    size_ += bytes->size();
    if (reading_.size + size_ > options_.sourceSize)
      return Error{fmt::format("the files together pass the sourceSize limit of {} bytes", options_.sourceSize)};
    return detail::decodeText(*bytes, path);
  }

  Analysis& analysis_;
  Reading& reading_;
  const CompileOptions& options_;
  std::map<std::string, const Analysis*> modules_; ///< By name.
  std::unordered_set<std::string> known_;
  std::uint64_t size_ = 0;
};

/// A type may be named `defer` or the like, and then `defer x = 1;` declares a variable.
std::unordered_set<NameId> findTypeWords(const Analysis& analysis) {
  std::unordered_set<NameId> words;
  for (const Symbol* declaration : analysis.declarations) {
    const bool isType = declaration->kind == Symbol::enumeration || declaration->kind == Symbol::structure;
    if (isType && declaration->name.id >= idOf(Word::raceWord) && declaration->name.id <= idOf(Word::asWord))
      words.insert(declaration->name.id);
  }
  return words;
}

std::unique_ptr<Analysis> analyzeAt(std::string text, std::string_view file, Reading& reading, std::uint32_t depth) {
  std::uint64_t size = 0;
  const auto parse = [&](std::string source, bool stringsSpanLines, std::unordered_set<NameId> typeWords) {
    auto analysis = std::make_unique<Analysis>();
    analysis->stringsSpanLines = stringsSpanLines;
    analysis->typeWords = std::move(typeWords);
    reading.size -= std::exchange(size, 0);
    Importer importer(*analysis, reading);
    importer.addMain(std::move(source), file, depth);
    reading.size += size = importer.size();
    return analysis;
  };
  const auto read = [&](std::string source, bool stringsSpanLines) {
    std::unique_ptr<Analysis> analysis = parse(std::move(source), stringsSpanLines, {});
    if (std::unordered_set<NameId> words = findTypeWords(*analysis); !words.empty())
      analysis = parse(analysis->files.front().source.text(), stringsSpanLines, std::move(words));
    Checker(*analysis, reading.options.nesting).checkAll();
    return analysis;
  };
  // A string that runs past its line nearly always lacks a quote, and the messages are best if it is read so. But a
  // classic string may hold line breaks, so that reading counts if it leaves no error.
  std::unique_ptr<Analysis> first = read(std::move(text), false);
  if (!first->hasOpenString) return first;
  std::unique_ptr<Analysis> second = read(first->files.front().source.text(), true);
  return std::move(second->count(Severity::error) == 0 ? second : first);
}

} // namespace

std::unique_ptr<Analysis> analyze(std::string text, std::string_view file, const CompileOptions& options) {
  Reading reading{options};
  return analyzeAt(std::move(text), file, reading, 0);
}

} // namespace pxd::syntax
