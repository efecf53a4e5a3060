#pragma once

// The *workspace* is the files that the editor has open, called *documents*, and the sources on the disk around them.
// For each document it keeps a *unit*, the analysis of the module that the document is part of. It notes which files
// went into that, and analyses again only when one of them has changed.

#include "unit.hpp"

#include <filesystem>
#include <map>
#include <set>

namespace pxd::lsp {

/// Changes whenever a file's text may have.
struct Stamp {
  std::uint64_t revision = 0; ///< Of an open file.
  std::filesystem::file_time_type written = {};
  std::uintmax_t size = 0;
  bool operator==(const Stamp&) const = default;
};

/// A file that the editor has open. Its text counts, whatever the disk has.
struct Document {
  std::string uri;
  std::string path; ///< If it is no file, the URI.
  std::string key;
  std::string text; ///< With the editor's line ends.
  std::int64_t version = 0;
  bool isAssembly = false;

  std::uint64_t revision = 0;
  /// The source as a part of which it is read. That is itself, unless it needs names that an importer has.
  /// Empty until it has been chosen.
  std::string root = {};
  std::unique_ptr<Unit> unit = {};
  std::size_t file = 0;                    ///< In `unit`.
  std::map<std::string, Stamp> reads = {}; ///< All that `unit` was made from, or looked for, by key.
  bool isPublished = false;                ///< The editor has the problems of `unit`.
};

/// Texts that stand in for files, by key.
using Drafts = std::map<std::string, std::string>;

class Workspace {
public:
  void addFolder(const std::string& path);
  void removeFolder(const std::string& path);
  /// Tells of a file that may be new.
  void noteFile(const std::string& path);
  /// Has the next search for importers walk the folders again, and not trust the last walk.
  void forgetListing() const { listing_.reset(); }

  void open(const std::string& uri, std::string_view language, std::string text, std::int64_t version);
  void close(const std::string& uri) { documents_.erase(uri); }
  /// Call it after a change to the text.
  void touch(Document& document) { document.revision = ++revisions_; }
  /// After a save, or a change on the disk: who imports whom may be different now.
  void forgetRoots();

  Document* findByUri(const std::string& uri);
  const Document* findByKey(std::string_view key) const;
  /// The latest edited first.
  std::vector<Document*> documents();
  std::string uriOf(const File& file) const;

  /// Makes the document's `unit` again if anything that went into it has changed.
  void refresh(Document& document) const;
  /// Null if the file cannot be read.
  std::unique_ptr<Unit> analyze(const std::string& path, const Drafts& drafts = {},
                                std::map<std::string, Stamp>* reads = nullptr) const;
  /// The sources that may import one of the files, directly or not, nearest first. It goes by file names in their
  /// text, so it may give too many.
  std::vector<std::string> findImporters(const std::set<std::string>& paths) const;

private:
  std::string keyOf(const std::string& path) const;
  Stamp stampOf(const std::string& key) const;
  Result<std::string> read(const std::string& path, const std::string& key, const Drafts& drafts) const;
  std::set<std::string> listSources(const std::set<std::string>& around) const;
  bool readAsPartOf(Document& document, const std::string& root, std::size_t mostUnknownNames) const;

  std::set<std::string> folders_;
  mutable std::optional<std::set<std::string>> listing_; ///< The sources in `folders_`, which may be a whole engine's.
  std::map<std::string, Document> documents_;            ///< By URI.
  std::uint64_t revisions_ = 0;
};

} // namespace pxd::lsp
