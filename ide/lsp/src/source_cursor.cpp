// Completion and signature help in source. Code that is being typed has no useful tree, so these go by the tokens
// before the cursor.

#include "lead.hpp"
#include "source_unit.hpp"

#include <pxd/detail/files.hpp>

#include <algorithm>

namespace pxd::lsp {
namespace {

bool isTypeKeyword(std::string_view text) {
  return !text.empty() && std::ranges::any_of(kindTable, [&](const KindInfo& kind) { return kind.keyword == text; });
}

void addKeywords(Completions& completions, Word first, Word last) {
  for (syntax::NameId id = idOf(first); id <= idOf(last); ++id) completions.addWords({spelling(static_cast<Word>(id))});
}

/// `typed` is what stands between the quote and the cursor.
Completions completePath(const File& importer, std::string typed, std::uint32_t offset) {
  namespace fs = std::filesystem;
  std::replace(typed.begin(), typed.end(), '\\', '/');
  const std::size_t nameStart = typed.rfind('/') + 1;
  Completions completions{{}, rangeOf(offset - (typed.size() - nameStart), offset)};
  const fs::path own = detail::toPath(importer.path());
  const fs::path folder = (own.parent_path() / detail::toPath(typed.substr(0, nameStart))).lexically_normal();
  std::error_code failure;
  for (fs::directory_iterator entry(folder, failure); !failure && entry != fs::directory_iterator();
       entry.increment(failure)) {
    std::string name = detail::fromPath(entry->path().filename());
    if (name.starts_with('.') || entry->path() == own) continue;
    if (std::error_code unreadable; entry->is_directory(unreadable)) {
      completions.items.push_back({std::move(name), Kind::folder});
    } else if (isSourceName(name)) {
      completions.items.push_back({std::move(name), Kind::file});
    }
  }
  return completions;
}

} // namespace

Completions SourceUnit::complete(std::size_t file, std::uint32_t offset) const {
  Lead lead(files[file].textOf(leadUpTo(file, offset)), analysis_->stringsSpanLines);
  Completions found;
  if (lead.isInComment()) return found;
  if (lead.isInText()) {
    const std::string_view text = lead.textOf(lead.back());
    const bool isPath = lead.back(1).id == idOf(Word::importWord) && lead.back().damaged && text.starts_with('"');
    return isPath ? completePath(files[file], std::string(text.substr(1)), offset) : found;
  }
  if (lead.touchesCursor(lead.back())) {
    const Word word = lead.back().word;
    if (word == Word::integer || word == Word::real || word == Word::templateEnd) return found;
    if (lead.back().id != 0) lead.tokens.pop_back(); // The editor filters by what has been typed of it.
  }

  const syntax::Token& last = lead.back();
  const bool inBraces = lead.isInBraces();
  const std::vector<Lead::Bracket> open = lead.openBrackets();
  const syntax::Token& head = lead.tokens.empty() ? last : lead.tokens.front();
  if (last.word == Word::dot) {
    if (const std::string prefix = prefixAt(lead, 1, file); !prefix.empty()) {
      for (const Declaration& each : declarations) {
        if (each.name.starts_with(prefix)) found.items.push_back({each.name.substr(prefix.size()), each.kind, &each});
      }
      return found;
    }
    const Declaration* owner = find(nameAt(lead, 1, file), {Kind::enumeration});
    for (const Declaration& each : declarations) {
      if (each.kind == Kind::member && &declarations[each.parent] == owner)
        found.items.push_back({each.name, each.kind, &each});
    }
    if (owner == nullptr) offerMembers(found, typeBefore(lead, 1, file, offset));
    return found;
  }
  if (last.id == idOf(Word::spawnWord)) {
    offer(found, file, offset, {Kind::program});
    return found;
  }
  if (last.word == Word::openParen && lead.back(1).word == Word::setintWord) {
    addKeywords(found, Word::typeModel, Word::typeCamera);
    return found;
  }
  if (head.word == Word::programWord && !inBraces && open.empty() &&
      (last.word == Word::closeParen || lead.back(1).word == Word::programWord)) {
    addKeywords(found, Word::onInit, Word::onPickup);
    addKeywords(found, Word::onEvent, Word::onEvent);
    addKeywords(found, Word::budgetWord, Word::budgetWord);
    return found;
  }

  // What comes next is a new name, which nobody can guess.
  const bool endsType =
      isTypeKeyword(lead.textOf(last)) || (last.word == Word::closeBracket && lead.back(1).word == Word::openBracket) ||
      (last.word == Word::name && find(lead.textOf(last), {Kind::enumeration, Kind::structure}) != nullptr);
  if (endsType || last.word == Word::programWord || last.id == idOf(Word::enumWord) ||
      last.id == idOf(Word::structWord) || last.id == idOf(Word::varWord) ||
      (head.id == idOf(Word::enumWord) && inBraces))
    return found;

  const bool startsDeclaration =
      !inBraces && (last.word == Word::end || last.word == Word::semicolon || last.word == Word::closeBrace);
  const bool hasValue = std::any_of(lead.tokens.begin(), lead.tokens.end(),
                                    [](const syntax::Token& each) { return each.word == Word::assign; });
  if (inBraces || (hasValue && !startsDeclaration)) {
    offer(found, file, offset, {Kind::local, Kind::parameter, Kind::global, Kind::constant});
    offer(found, file, offset, {Kind::function, Kind::host, Kind::builtin});
    found.addWords({"true", "false", "spawn", "none", "PI"});
  }
  if (inBraces) {
    addKeywords(found, Word::ifWord, Word::continueWord);
    addKeywords(found, Word::switchWord, Word::doWord);
    addKeywords(found, Word::raceWord, Word::everyWord);
  }
  if (startsDeclaration) found.addWords({"program", "extern", "enum", "struct", "import", "event", "export"});
  if (last.word == Word::externWord) found.addWords({"latent", "property"});
  if (!inBraces && open.empty()) found.addWords({"void"});
  offer(found, file, offset, {Kind::enumeration, Kind::structure});
  if (!inBraces && !open.empty()) found.addWords({"ref"});
  found.addWords({"const", "var", "map", "function"});
  found.addTypeWords();
  return found;
}

std::optional<Call> SourceUnit::callAt(std::size_t file, std::uint32_t offset) const {
  const Range range = leadUpTo(file, offset);
  const Lead lead(files[file].textOf(range), analysis_->stringsSpanLines);
  const std::vector<Lead::Bracket> open = lead.openBrackets();
  for (auto bracket = open.rbegin(); bracket != open.rend(); ++bracket) {
    if (lead.tokens[bracket->token].word != Word::openParen) continue;
    const std::size_t distance = lead.tokens.size() - bracket->token;
    const syntax::Token& name = lead.back(distance);
    if (name.id == 0) continue;
    const Mention* mention = files[file].mentionAt(range.begin + name.range.begin);
    if (mention != nullptr && mention->declares) break;
    const Declaration* callee =
        lead.back(distance + 1).id == idOf(Word::spawnWord)
            ? find(lead.textOf(name), {Kind::program})
            : find(nameAt(lead, distance, file), {Kind::function, Kind::host, Kind::structure, Kind::builtin});
    const bool isMethod = lead.back(distance + 1).word == Word::dot && prefixAt(lead, distance + 2, file).empty();
    if (callee != nullptr) return Call{callee, bracket->commas + (isMethod ? 1 : 0)};
    if (name.word == Word::name) break;
  }
  return std::nullopt;
}

std::vector<std::uint32_t> SourceUnit::findUnreadUses(std::size_t file, std::string_view name) const {
  const File& own = files[file];
  std::vector<std::uint32_t> uses;
  if (own.firstError() == nullptr) return uses;
  syntax::Analysis scratch;
  syntax::SourceFile copy(*own.source);
  for (const syntax::Token& token : syntax::tokenize(scratch, copy)) {
    const std::string_view text = own.textOf(token.range);
    if (token.damaged ? hasWord(text, name) : text == name && own.mentionAt(token.range.begin) == nullptr)
      uses.push_back(token.range.begin);
  }
  return uses;
}

} // namespace pxd::lsp
