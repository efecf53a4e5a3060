// Reads a source and its imports, parses each, and has them checked together.

#include "check/checker.hpp"
#include "parse/parser.hpp"

#include <pxd/detail/files.hpp>

#include <fmt/core.h>

#include <algorithm>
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

class Importer {
public:
  Importer(Analysis& analysis, const CompileOptions& options) : analysis_(analysis), options_(options) {}

  void addMain(std::string text, std::string_view name) {
    isNew(normalize(detail::toPath(name)));
    size_ = text.size();
    add(std::move(text), std::string(name), 0);
  }

private:
  bool isNew(const std::string& path) {
    return known_.insert(options_.identifyImport ? options_.identifyImport(path) : path).second;
  }

  void add(std::string text, std::string name, std::uint32_t depth) {
    SourceFile& file = analysis_.files.emplace_back(detail::SourceText(std::move(name), std::move(text)));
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
    if (!isNew(path)) return;
    Result<std::string> text = read(path, depth);
    if (text) {
      add(std::move(*text), path, depth + 1);
      return;
    }
    analysis_.lacksImport = true;
    analysis_.report(Severity::error, *import.file, import.value->range,
                     fmt::format("cannot import '{}': {}", path, causeOf(text.error())));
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
    if (size_ > options_.sourceSize)
      return Error{fmt::format("the files together pass the sourceSize limit of {} bytes", options_.sourceSize)};
    return detail::decodeText(*bytes, path);
  }

  Analysis& analysis_;
  const CompileOptions& options_;
  std::unordered_set<std::string> known_;
  std::uint64_t size_ = 0;
};

} // namespace

std::unique_ptr<Analysis> analyze(std::string text, std::string_view file, const CompileOptions& options) {
  const auto read = [&](std::string source, bool stringsSpanLines) {
    auto analysis = std::make_unique<Analysis>();
    analysis->stringsSpanLines = stringsSpanLines;
    Importer(*analysis, options).addMain(std::move(source), file);
    Checker(*analysis, options.nesting).checkAll();
    return analysis;
  };
  // A string that runs past its line nearly always lacks a quote, and the messages are best if it is read so. But a
  // classic string may hold line breaks, so that reading counts if it leaves no error.
  std::unique_ptr<Analysis> first = read(std::move(text), false);
  if (!first->hasOpenString) return first;
  std::unique_ptr<Analysis> second = read(first->files.front().source.text(), true);
  return std::move(second->count(Severity::error) == 0 ? second : first);
}

} // namespace pxd::syntax
