#include "answers.hpp"

#include "references.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace pxd::lsp {
namespace {

/// Follows the keys through nested objects. Null if any is missing.
const Json& lookUp(const Json& from, std::initializer_list<const char*> keys) {
  static const Json missing;
  const Json* at = &from;
  for (const char* key : keys) {
    const auto found = at->find(key);
    if (found == at->end()) return missing;
    at = &*found;
  }
  return *at;
}

Json jsonOf(Position position) { return {{"line", position.line}, {"character", position.character}}; }
Json jsonOf(const File& file, Range range) {
  return {{"start", jsonOf(file.locate(range.begin))}, {"end", jsonOf(file.locate(range.end))}};
}
Json locationOf(const Question& question, const File& file, Range range) {
  return {{"uri", question.workspace.uriOf(file)}, {"range", jsonOf(file, range)}};
}

/// The protocol's numbers for a kind. A client that lists no kinds knows only those up to 18.
struct KindNumbers {
  int symbol;
  int completion;
};

KindNumbers numbersOf(Kind kind, bool newer) {
  switch (kind) {
  case Kind::local:
  case Kind::parameter:
  case Kind::global: return {13, 6};
  case Kind::label: return {newer ? 20 : 14, 18};
  case Kind::constant: return {14, newer ? 21 : 6};
  case Kind::function:
  case Kind::host:
  case Kind::builtin: return {12, 3};
  case Kind::program: return {newer ? 24 : 12, newer ? 23 : 3};
  case Kind::enumeration: return {10, 13};
  case Kind::member: return {newer ? 22 : 14, newer ? 20 : 12};
  case Kind::structure: return {newer ? 23 : 5, newer ? 22 : 7};
  case Kind::field: return {8, 5};
  case Kind::property: return {7, 10};
  case Kind::event: return {24, 23};
  case Kind::file: return {1, 17};
  case Kind::folder: return {1, newer ? 19 : 17};
  default: return {14, 14};
  }
}

/// Markdown that shows the text as it is, so that a comment in a stranger's script can hold no link or image.
std::string escapeMarkdown(std::string_view text) {
  std::string escaped;
  for (const char letter : text) {
    if (std::string_view("\\`*_[]<>#|~&$:=+-").find(letter) != std::string_view::npos) escaped += '\\';
    escaped += letter;
  }
  return escaped;
}

void addDocumentation(Json& item, const Unit& unit, const Declaration& declaration, bool markdown) {
  const std::string text = unit.documentationOf(declaration);
  if (text.empty()) return;
  item["documentation"] = markdown ? Json{{"kind", "markdown"}, {"value", escapeMarkdown(text)}} : Json(text);
}

Json answerHover(const Question& question) {
  const Mention* mention = question.file().mentionAt(question.offset());
  if (mention == nullptr) return nullptr;
  const Declaration& declaration = question.unit().declarations[mention->declaration];
  std::string text = declaration.signature;
  std::string documentation = question.unit().documentationOf(declaration);
  if (question.client.markdownHover) {
    const std::string fence(3 + static_cast<std::size_t>(std::count(text.begin(), text.end(), '`')), '`');
    text = fmt::format("{0}{1}\n{2}\n{0}", fence, question.unit().isAssembly() ? "pxdasm" : "pxd", text);
    documentation = escapeMarkdown(documentation);
  }
  if (!documentation.empty()) text += "\n\n" + documentation;
  return {{"contents", {{"kind", question.client.markdownHover ? "markdown" : "plaintext"}, {"value", text}}},
          {"range", jsonOf(question.file(), mention->range)}};
}

Json answerCompletion(const Question& question) {
  const Completions completions = question.unit().complete(question.document.file, question.offset());
  Json items = Json::array();
  // A `/` or `"` asks for a path, and must not open the list after a division.
  const Json& trigger = lookUp(question.params, {"context", "triggerCharacter"});
  const bool wantsPaths = trigger == "/" || trigger == "\"";
  for (const Completion& completion : completions.items) {
    if (wantsPaths && completion.kind < Kind::file) continue;
    Json& item = items.emplace_back();
    item["label"] = completion.text;
    item["kind"] = numbersOf(completion.kind, question.client.newerCompletionKinds).completion;
    const char rank = completion.kind <= Kind::label ? '0' : completion.kind < Kind::builtin ? '1' : '2';
    item["sortText"] = rank + completion.text;
    if (completions.replaces)
      item["textEdit"] = {{"range", jsonOf(question.file(), *completions.replaces)}, {"newText", completion.text}};
    if (completion.declaration == nullptr) continue;
    item["detail"] = completion.declaration->signature;
    addDocumentation(item, question.unit(), *completion.declaration, question.client.markdownCompletion);
  }
  return items;
}

Json answerSignature(const Question& question) {
  const std::optional<Call> call = question.unit().callAt(question.document.file, question.offset());
  if (!call) return nullptr;
  const std::string_view label = call->callee->signature;
  Json parameters = Json::array();
  for (const Range range : call->callee->parameters) {
    parameters.emplace_back()["label"] =
        question.client.labelOffsets
            ? Json::array({utf16Length(label.substr(0, range.begin)), utf16Length(label.substr(0, range.end))})
            : Json(label.substr(range.begin, range.end - range.begin));
  }
  // A client would take a number beyond the list for the first parameter.
  const std::size_t active = std::min(call->argument, std::max<std::size_t>(parameters.size(), 1) - 1);
  Json signature{{"label", label}, {"parameters", std::move(parameters)}};
  addDocumentation(signature, question.unit(), *call->callee, question.client.markdownSignature);
  return {{"signatures", Json::array({std::move(signature)})}, {"activeSignature", 0}, {"activeParameter", active}};
}

Json answerDefinition(const Question& question) {
  const std::uint32_t offset = question.offset();
  const std::vector<File>& files = question.unit().files;
  for (const Import& each : question.file().imports) {
    if (touches(each.range, offset)) return locationOf(question, files[each.file], {});
  }
  const Mention* mention = question.file().mentionAt(offset);
  if (mention == nullptr) return nullptr;
  const Declaration& declaration = question.unit().declarations[mention->declaration];
  return declaration.file == nowhere ? Json() : locationOf(question, files[declaration.file], declaration.nameRange);
}

Json answerHighlights(const Question& question) {
  const Mention* asked = question.file().mentionAt(question.offset());
  if (asked == nullptr) return nullptr;
  Json highlights = Json::array();
  for (const Mention& mention : question.file().mentions) {
    if (mention.declaration == asked->declaration)
      highlights.emplace_back()["range"] = jsonOf(question.file(), mention.range);
  }
  return highlights;
}

Json answerReferences(const Question& question) {
  const Mention* asked = question.file().mentionAt(question.offset());
  if (asked == nullptr) return nullptr;
  const bool withDeclaration = lookUp(question.params, {"context", "includeDeclaration"}) == true;
  const References references(question.workspace, question.document, *asked);
  Json locations = Json::array();
  for (const auto& [key, found] : references.files()) {
    for (const auto& [offset, mention] : found.mentions) {
      if (withDeclaration || !mention.declares) locations.push_back(locationOf(question, *found.file, mention.range));
    }
  }
  return locations;
}

void require(const Result<>& result) {
  if (!result) throw Refusal{ErrorCode::requestFailed, result.error().message};
}

Json answerPrepareRename(const Question& question) {
  const Mention* asked = question.file().mentionAt(question.offset());
  if (asked == nullptr) return nullptr;
  require(checkRenamable(question.unit().declarations[asked->declaration]));
  return jsonOf(question.file(), asked->range);
}

Json answerRename(const Question& question) {
  const std::string name = question.params.at("newName");
  const Mention* asked = question.file().mentionAt(question.offset());
  if (asked == nullptr) throw Refusal{ErrorCode::requestFailed, "there is no declared name here"};
  const References references(question.workspace, question.document, *asked);
  require(references.checkRename(name));
  Json changes;
  for (const auto& [key, found] : references.files()) {
    Json edits;
    for (const auto& [offset, mention] : found.mentions)
      edits.push_back({{"range", jsonOf(*found.file, mention.range)}, {"newText", name}});
    const std::string uri = question.workspace.uriOf(*found.file);
    if (!question.client.versionedEdits) {
      changes[uri] = std::move(edits);
      continue;
    }
    const Document* open = question.workspace.findByKey(key);
    changes.push_back({{"textDocument", {{"uri", uri}, {"version", open != nullptr ? Json(open->version) : Json()}}},
                       {"edits", std::move(edits)}});
  }
  return {{question.client.versionedEdits ? "documentChanges" : "changes", std::move(changes)}};
}

Json answerOutline(const Question& question) {
  const std::deque<Declaration>& declarations = question.unit().declarations;
  Json symbols = Json::array();
  std::size_t outer = nowhere;
  std::vector<std::size_t> listed;
  for (std::size_t i = 0; i < declarations.size(); ++i) {
    const Declaration& each = declarations[i];
    if (each.file == question.document.file && each.kind >= Kind::label &&
        each.name.find_first_not_of(" \t\r\n") != std::string::npos)
      listed.push_back(i);
  }
  std::sort(listed.begin(), listed.end(), [&](std::size_t a, std::size_t b) {
    return declarations[a].nameRange.begin < declarations[b].nameRange.begin;
  });
  for (const std::size_t index : listed) {
    const Declaration& each = declarations[index];
    Json symbol{{"name", each.name}, {"kind", numbersOf(each.kind, question.client.newerSymbolKinds).symbol}};
    if (question.client.nestedSymbols) {
      symbol["detail"] = each.signature;
      symbol["range"] = jsonOf(question.file(), each.range);
      symbol["selectionRange"] = jsonOf(question.file(), each.nameRange);
    } else {
      symbol["location"] = locationOf(question, question.file(), each.range);
      if (each.parent != nowhere) symbol["containerName"] = declarations[each.parent].name;
    }
    const bool isChild = question.client.nestedSymbols && each.parent != nowhere && each.parent == outer;
    (isChild ? symbols.back()["children"] : symbols).push_back(std::move(symbol));
    if (!isChild) outer = index;
  }
  return symbols;
}

/// Looks through the file and all that it imports, except those that have been `seen`.
const File* findFaultyFile(const Unit& unit, std::size_t index, std::vector<bool>& seen) {
  if (seen[index]) return nullptr;
  seen[index] = true;
  const File& file = unit.files[index];
  if (file.firstError() != nullptr) return &file;
  for (const Import& each : file.imports) {
    if (const File* faulty = findFaultyFile(unit, each.file, seen)) return faulty;
  }
  return nullptr;
}

} // namespace

Abilities::Abilities(const Json& capabilities) {
  const Json& document = lookUp(capabilities, {"textDocument"});
  const auto prefersMarkdown = [&](std::initializer_list<const char*> keys) {
    const Json& formats = lookUp(document, keys);
    return formats.is_array() && !formats.empty() && formats[0] == "markdown";
  };
  markdownHover = prefersMarkdown({"hover", "contentFormat"});
  markdownCompletion = prefersMarkdown({"completion", "completionItem", "documentationFormat"});
  markdownSignature = prefersMarkdown({"signatureHelp", "signatureInformation", "documentationFormat"});
  labelOffsets =
      lookUp(document, {"signatureHelp", "signatureInformation", "parameterInformation", "labelOffsetSupport"}) == true;
  nestedSymbols = lookUp(document, {"documentSymbol", "hierarchicalDocumentSymbolSupport"}) == true;
  newerSymbolKinds = lookUp(document, {"documentSymbol", "symbolKind", "valueSet"}).is_array();
  newerCompletionKinds = lookUp(document, {"completion", "completionItemKind", "valueSet"}).is_array();
  relatedInformation = lookUp(document, {"publishDiagnostics", "relatedInformation"}) == true;
  prepareRename = lookUp(document, {"rename", "prepareSupport"}) == true;
  versionedEdits = lookUp(capabilities, {"workspace", "workspaceEdit", "documentChanges"}) == true;
  watchesFiles = lookUp(capabilities, {"workspace", "didChangeWatchedFiles", "dynamicRegistration"}) == true;
}

Position readPosition(const Json& position) {
  const auto read = [&](const char* name) {
    const Json& number = position.at(name);
    if (!number.is_number_unsigned())
      throw Refusal{ErrorCode::invalidParams, fmt::format("a position's {} must be a whole number from 0", name)};
    return static_cast<std::uint32_t>(std::min<std::uint64_t>(number.get<std::uint64_t>(), UINT32_MAX));
  };
  return {read("line"), read("character")};
}

std::uint32_t Question::offset() const { return offsetAt(file().source->text(), readPosition(params.at("position"))); }

Answer findAnswer(std::string_view method) {
  constexpr std::pair<std::string_view, Answer> answers[] = {
      {"textDocument/hover", answerHover},
      {"textDocument/completion", answerCompletion},
      {"textDocument/signatureHelp", answerSignature},
      {"textDocument/definition", answerDefinition},
      {"textDocument/documentHighlight", answerHighlights},
      {"textDocument/references", answerReferences},
      {"textDocument/prepareRename", answerPrepareRename},
      {"textDocument/rename", answerRename},
      {"textDocument/documentSymbol", answerOutline},
  };
  for (const auto& [name, answer] : answers) {
    if (name == method) return answer;
  }
  return nullptr;
}

Json capabilitiesFor(const Abilities& client) {
  Json capabilities = Json::parse(R"({
    "positionEncoding": "utf-16",
    "textDocumentSync": {"openClose": true, "change": 2, "save": {"includeText": false}},
    "completionProvider": {"triggerCharacters": [".", "\"", "/"]},
    "signatureHelpProvider": {"triggerCharacters": ["(", ","]},
    "hoverProvider": true,
    "definitionProvider": true,
    "documentHighlightProvider": true,
    "referencesProvider": true,
    "renameProvider": true,
    "documentSymbolProvider": true,
    "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}}
  })");
  if (client.prepareRename) capabilities["renameProvider"] = {{"prepareProvider", true}};
  return capabilities;
}

Json diagnosticsOf(const Question& question) {
  Json diagnostics = Json::array();
  const auto add = [&](Severity severity, Range range, std::string_view message) -> Json& {
    return diagnostics.emplace_back(Json{{"range", jsonOf(question.file(), range)},
                                         {"severity", severity == Severity::error ? 1 : 2},
                                         {"source", "pxd"},
                                         {"message", detail::printable(message)}});
  };
  for (const Problem& problem : question.file().problems) add(problem.severity, problem.range, problem.message);

  std::vector<bool> seen(question.unit().files.size());
  seen[question.document.file] = true;
  for (const Import& each : question.file().imports) {
    const File* faulty = findFaultyFile(question.unit(), each.file, seen);
    if (faulty == nullptr) continue;
    const Problem& error = *faulty->firstError();
    Json& added = add(Severity::error, each.range,
                      fmt::format("on {}: {}", faulty->describeLocation(error.range.begin), error.message));
    if (!question.client.relatedInformation) continue;
    added["relatedInformation"].push_back(
        {{"location", locationOf(question, *faulty, error.range)}, {"message", detail::printable(error.message)}});
  }
  return diagnostics;
}

} // namespace pxd::lsp
