#include "references.hpp"

#include <pxd/detail/analysis.hpp>
#include <pxd/detail/listing.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace pxd::lsp {
namespace {

/// The two are one unit before and after a change of names, so their lists match item for item unless a meaning has
/// changed.
Result<> compareMeanings(const Unit& before, const Unit& after, std::string_view name) {
  for (std::size_t i = 0; i < std::min(before.files.size(), after.files.size()); ++i) {
    const File& old = before.files[i];
    const File& now = after.files[i];
    const auto [was, is] =
        std::mismatch(old.mentions.begin(), old.mentions.end(), now.mentions.begin(), now.mentions.end(),
                      [](auto& a, auto& b) { return a.declaration == b.declaration; });
    if (was != old.mentions.end() || is != now.mentions.end()) {
      const bool isNew =
          is != now.mentions.end() && (was == old.mentions.end() || now.mentions.size() >= old.mentions.size());
      return Error{fmt::format("'{}' is taken: a name on {} would change its meaning", name,
                               isNew ? now.describeLocation(is->range.begin) : old.describeLocation(was->range.begin))};
    }
    std::multiset<std::uint32_t> oldErrors;
    for (const Problem& problem : old.problems) {
      if (problem.severity == Severity::error) oldErrors.insert(old.source->lineOf(problem.range.begin));
    }
    for (const Problem& problem : now.problems) {
      if (problem.severity != Severity::error) continue;
      const auto known = oldErrors.find(now.source->lineOf(problem.range.begin));
      if (known == oldErrors.end())
        return Error{fmt::format("'{}' would be an error on {}: {}", name, now.describeLocation(problem.range.begin),
                                 problem.message)};
      oldErrors.erase(known);
    }
  }
  return {};
}

} // namespace

Result<> checkRenamable(const Declaration& declaration) {
  if (declaration.file == nowhere)
    return Error{fmt::format("'{}' is part of the language, and cannot be renamed", declaration.name)};
  if (declaration.kind == Kind::event)
    return Error{fmt::format("scripts and the engine know '{}' by a text in quotes; search for that, and replace it",
                             declaration.name)};
  if (declaration.kind == Kind::host || declaration.kind == Kind::property)
    return Error{fmt::format("the engine gives '{}' by that name, so a script cannot rename it", declaration.name)};
  return {};
}

References::References(const Workspace& workspace, const Document& document, const Mention& mention)
    : workspace_(workspace),
      declaration_(document.unit->declarations[mention.declaration]), units_{document.unit.get()} {
  declaration_.name.erase(0, declaration_.file == nowhere || document.isAssembly
                                 ? 0
                                 : declaration_.name.rfind('.') + 1); // Another module's.
  files_[document.key] = {&document.unit->files[document.file], {{mention.range.begin, mention}}};
  collect(*document.unit);
  // A call in another file may give a parameter by its name.
  if (document.isAssembly || declaration_.kind == Kind::local || declaration_.file == nowhere) return;

  workspace.forgetListing();
  std::set<std::string> tried{document.root};
  for (std::size_t searched = 0; searched < files_.size();) {
    searched = files_.size();
    std::set<std::string> paths;
    for (const auto& [key, found] : files_) paths.insert(found.file->path());
    std::vector<std::string> roots = workspace.findImporters(paths);
    // Each of the files is a module by itself too.
    roots.insert(roots.end(), paths.begin(), paths.end());
    for (const std::string& root : roots) {
      if (!tried.insert(root).second) continue;
      if (std::unique_ptr<Unit> unit = workspace.analyze(root))
        units_.push_back(importers_.emplace_back(std::move(unit)).get());
    }
    for (bool grew = true; grew;) {
      grew = false;
      for (const Unit* unit : units_) grew = collect(*unit) || grew;
    }
  }
}

/// Adds all mentions of whatever the known locations mean in the unit. Returns whether any was new.
bool References::collect(const Unit& unit) {
  std::set<std::size_t> meant;
  for (const File& file : unit.files) {
    const auto known = files_.find(file.key);
    if (known == files_.end()) continue;
    for (const auto& [offset, earlier] : known->second.mentions) {
      if (const Mention* mention = file.mentionAt(offset)) meant.insert(mention->declaration);
    }
  }
  bool grew = false;
  for (const File& file : unit.files) {
    for (const Mention& mention : file.mentions) {
      if (!meant.contains(mention.declaration)) continue;
      InFile& found = files_.try_emplace(file.key, InFile{&file}).first->second;
      grew = found.mentions.emplace(mention.range.begin, mention).second || grew;
    }
  }
  return grew;
}

bool References::isConcerned(const Unit& unit) const {
  return std::any_of(unit.files.begin(), unit.files.end(), [&](const File& file) { return files_.contains(file.key); });
}

Result<> References::checkRename(const std::string& name) const {
  if (Result<> renamable = checkRenamable(declaration_); !renamable) return renamable;
  if (!detail::isPlainName(name))
    return Error{"a name has only the letters A to Z, digits and _, and does not start with a digit"};
  const syntax::NameId word = syntax::Names().find(name);
  if (!units_.front()->isAssembly() && word != 0 && word < idOf(syntax::Word::importWord))
    return Error{fmt::format("'{}' is a word of the language; choose another name", name)};

  Drafts drafts;
  for (const auto& [key, found] : files_) {
    std::string& draft = drafts[key];
    std::uint32_t copied = 0;
    for (const auto& [offset, mention] : found.mentions) {
      draft.append(found.file->textOf({copied, offset})).append(name);
      copied = mention.range.end;
    }
    draft.append(found.file->source->text(), copied);
  }

  for (const Unit* unit : units_) {
    if (!isConcerned(*unit)) continue;
    const bool isScoped = declaration_.kind <= Kind::label;
    for (std::size_t i = 0; i < unit->files.size(); ++i) {
      if ((isScoped && i != declaration_.file) || unit->files[i].unknownNames == SIZE_MAX) continue;
      const File& file = unit->files[i];
      const auto known = files_.find(file.key);
      for (const std::uint32_t offset : unit->findUnreadUses(i, declaration_.name)) {
        if ((known != files_.end() && known->second.mentions.contains(offset)) ||
            (isScoped && !touches(declaration_.scope, offset)))
          continue;
        return Error{fmt::format("a mistake hides what '{}' means on {}; correct that first", declaration_.name,
                                 file.describeLocation(offset))};
      }
    }
    const std::unique_ptr<Unit> renamed = workspace_.analyze(unit->files.front().path(), drafts);
    if (!renamed) return Error{fmt::format("cannot read {}", unit->files.front().path())};
    if (Result<> same = compareMeanings(*unit, *renamed, name); !same) return same;
  }
  return {};
}

} // namespace pxd::lsp
