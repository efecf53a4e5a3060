#include "workspace.hpp"

#include <pxd/detail/files.hpp>

#include <algorithm>

namespace pxd::lsp {
namespace {

namespace fs = std::filesystem;

/// How many importers are tried for a file that uses names which it lacks. A mistyped name is in none of them.
constexpr std::size_t mostRoots = 32;

/// Hidden folders, links to folders and `node_modules` are left out.
void addSources(const fs::path& folder, bool deep, std::set<std::string>& paths) {
  std::error_code failure;
  for (fs::directory_iterator entry(folder, failure); !failure && entry != fs::directory_iterator();
       entry.increment(failure)) {
    const std::string name = detail::fromPath(entry->path().filename());
    std::error_code unreadable;
    if (entry->is_symlink(unreadable) || !entry->is_directory(unreadable)) {
      if (isSourceName(name)) paths.insert(detail::fromPath(entry->path()));
    } else if (deep && !name.starts_with('.') && name != "node_modules") {
      addSources(entry->path(), true, paths);
    }
  }
}

} // namespace

void Workspace::addFolder(const std::string& path) {
  folders_.insert(path);
  forgetListing();
}

void Workspace::removeFolder(const std::string& path) {
  folders_.erase(path);
  forgetListing();
}

void Workspace::noteFile(const std::string& path) {
  if (listing_ && isSourceName(path)) listing_->insert(path);
}

void Workspace::open(const std::string& uri, std::string_view language, std::string text, std::int64_t version) {
  const std::optional<std::string> file = pathOfUri(uri);
  const std::string path = file ? detail::fromPath(detail::toPath(*file).lexically_normal()) : uri;
  const bool isAssembly = !isSourceName(path) && (isAssemblyName(path) || language == "pxdasm");
  close(uri);
  Document opened{uri, path, keyOf(path), std::move(text), version, isAssembly};
  // One file can be open under two names, each with a text of its own. The second is then a file apart.
  if (findByKey(opened.key) != nullptr) opened.key = uri;
  if (std::any_of(documents_.begin(), documents_.end(), [&](auto& each) { return each.second.path == path; }))
    opened.path = uri;
  touch(documents_[uri] = std::move(opened));
}

void Workspace::forgetRoots() {
  for (auto& [uri, document] : documents_) {
    if (document.unit && (document.root != document.path || document.unit->files[document.file].unknownNames > 0))
      document.root.clear();
  }
}

Document* Workspace::findByUri(const std::string& uri) {
  const auto found = documents_.find(uri);
  return found == documents_.end() ? nullptr : &found->second;
}

const Document* Workspace::findByKey(std::string_view key) const {
  for (const auto& [uri, document] : documents_) {
    if (document.key == key) return &document;
  }
  return nullptr;
}

std::vector<Document*> Workspace::documents() {
  std::vector<Document*> list;
  list.reserve(documents_.size());
  for (auto& [uri, document] : documents_) list.push_back(&document);
  std::sort(list.begin(), list.end(), [](auto* a, auto* b) { return a->revision > b->revision; });
  return list;
}

std::string Workspace::uriOf(const File& file) const {
  const Document* document = findByKey(file.key);
  return document != nullptr ? document->uri : uriOfPath(file.path());
}

std::string Workspace::keyOf(const std::string& path) const {
  for (const auto& [uri, document] : documents_) {
    if (document.path == path) return document.key;
  }
  if (!detail::toPath(path).is_absolute()) return path;
  std::error_code failure;
  const fs::path real = fs::weakly_canonical(detail::toPath(path), failure);
  return failure ? path : detail::fromPath(real);
}

Stamp Workspace::stampOf(const std::string& key) const {
  if (const Document* document = findByKey(key)) return {document->revision};
  std::error_code missing;
  return {0, fs::last_write_time(detail::toPath(key), missing), fs::file_size(detail::toPath(key), missing)};
}

Result<std::string> Workspace::read(const std::string& path, const std::string& key, const Drafts& drafts) const {
  if (const auto draft = drafts.find(key); draft != drafts.end()) return draft->second;
  if (const Document* document = findByKey(key)) return withPlainLines(document->text);
  if (!detail::toPath(path).is_absolute()) return Error{"save this file first, so that it has a folder"};
  const Result<std::string> bytes = withDiskImports().readImport(path);
  return bytes ? detail::decodeText(*bytes, path) : bytes;
}

std::unique_ptr<Unit> Workspace::analyze(const std::string& path, const Drafts& drafts,
                                         std::map<std::string, Stamp>* reads) const {
  CompileOptions options;
  options.locateImport = withDiskImports().locateImport;
  options.identifyImport = [&](const std::string& each) { return keyOf(each); };
  options.readImport = [&](const std::string& each) {
    const std::string key = keyOf(each);
    if (reads != nullptr) reads->emplace(key, stampOf(key));
    return read(each, key, drafts);
  };
  Result<std::string> text = options.readImport(path);
  if (!text) return nullptr;
  const std::string key = keyOf(path);
  const Document* document = findByKey(key);
  return document != nullptr && document->isAssembly ? analyzeAssembly(std::move(*text), path, key)
                                                     : analyzeSource(std::move(*text), path, options);
}

/// Changes nothing unless the root imports the document, and leaves it few enough unknown names.
bool Workspace::readAsPartOf(Document& document, const std::string& root, std::size_t mostUnknownNames) const {
  std::map<std::string, Stamp> reads;
  std::unique_ptr<Unit> unit = analyze(root, {}, &reads);
  const std::size_t file = unit ? unit->fileOf(document.key) : nowhere;
  if (file == nowhere || unit->files[file].unknownNames > mostUnknownNames) return false;
  document.root = root;
  document.unit = std::move(unit);
  document.file = file;
  document.reads = std::move(reads);
  document.isPublished = false;
  return true;
}

void Workspace::refresh(Document& document) const {
  const bool choosesRoot = document.root.empty();
  const auto isCurrent = [&](const auto& read) { return stampOf(read.first) == read.second; };
  if (!choosesRoot && std::all_of(document.reads.begin(), document.reads.end(), isCurrent)) return;
  if (!choosesRoot && readAsPartOf(document, document.root, SIZE_MAX)) return;
  if (!readAsPartOf(document, document.path, SIZE_MAX)) throw std::runtime_error("cannot read " + document.uri);

  // Every declaration is visible in all files of a module, so a file may use what only its importer declares.
  const auto unknownNames = [&] { return document.unit->files[document.file].unknownNames; };
  if (unknownNames() == 0) return;
  const std::vector<std::string> importers = findImporters({document.path});
  for (std::size_t i = 0; i < std::min(importers.size(), mostRoots) && unknownNames() > 0; ++i)
    readAsPartOf(document, importers[i], unknownNames() - 1);
}

std::set<std::string> Workspace::listSources(const std::set<std::string>& around) const {
  if (!listing_) {
    listing_.emplace();
    for (const std::string& folder : folders_) addSources(detail::toPath(folder).lexically_normal(), true, *listing_);
  }
  std::set<std::string> paths = *listing_;
  for (const auto& [uri, document] : documents_) {
    if (!document.isAssembly) paths.insert(document.path);
  }
  std::set<fs::path> neighbourhoods;
  for (const std::string& path : around) neighbourhoods.insert(detail::toPath(path).parent_path());
  for (const fs::path& folder : neighbourhoods) {
    if (folder.is_absolute()) addSources(folder, false, paths);
  }
  return paths;
}

std::vector<std::string> Workspace::findImporters(const std::set<std::string>& paths) const {
  const auto fold = [](std::string text) { // Some file systems ignore case.
    for (char& letter : text) letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
    return text;
  };
  const auto nameOf = [&](std::string_view path) {
    return fold(std::string(path.substr(path.find_last_of("/\\\"") + 1)));
  };

  // Each source under the last part of every text in quotes that it has.
  std::map<std::string, std::set<std::string>> quoting;
  for (const std::string& path : listSources(paths)) {
    const Result<std::string> text = read(path, keyOf(path), {});
    if (!text || text->find("import") == std::string::npos) continue;
    for (std::size_t begin = text->find('"'), end = 0; begin != std::string::npos; begin = end) {
      end = text->find('"', begin + 1);
      const std::string_view between = std::string_view(*text).substr(begin, end - begin);
      if (between.find('\n') == std::string_view::npos) quoting[nameOf(between)].insert(path);
    }
  }

  std::vector<std::string> found(paths.begin(), paths.end());
  std::set<std::string> known = paths;
  for (std::size_t i = 0; i < found.size(); ++i) {
    for (const std::string& importer : quoting[nameOf(found[i])]) {
      if (known.insert(importer).second) found.push_back(importer);
    }
  }
  found.erase(found.begin(), found.begin() + static_cast<std::ptrdiff_t>(paths.size()));
  return found;
}

} // namespace pxd::lsp
