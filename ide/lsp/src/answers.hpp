#pragma once

// An editor asks about a location in a document: what is this, where is it declared, what could be typed here. Each
// such request has one function, an *answer*, which looks in what is known of the document and writes the protocol's
// JSON, in the richest form that this editor has said it understands.

#include "workspace.hpp"

#include <nlohmann/json.hpp>

namespace pxd::lsp {

using Json = nlohmann::json;

enum class ErrorCode : std::int32_t {
  parseError = -32700,
  invalidRequest = -32600,
  methodNotFound = -32601,
  invalidParams = -32602,
  internalError = -32603,
  serverNotInitialized = -32002,
  requestFailed = -32803,
};

/// Thrown out of a request, and becomes its error.
struct Refusal {
  ErrorCode code;
  std::string message;
};

/// What the client has said that it understands.
struct Abilities {
  Abilities() = default;
  explicit Abilities(const Json& capabilities);

  bool markdownHover = false;
  bool markdownCompletion = false;
  bool markdownSignature = false;
  bool labelOffsets = false;
  bool nestedSymbols = false;
  bool newerSymbolKinds = false;
  bool newerCompletionKinds = false;
  bool relatedInformation = false;
  bool versionedEdits = false;
  bool prepareRename = false;
  bool watchesFiles = false;
};

/// A request about a document whose unit is fresh.
struct Question {
  const Workspace& workspace;
  const Abilities& client;
  const Document& document;
  const Json& params;

  const Unit& unit() const { return *document.unit; }
  const File& file() const { return document.unit->files[document.file]; }
  std::uint32_t offset() const;
};

using Answer = Json (*)(const Question& question);
/// Null for a method that is none of these.
Answer findAnswer(std::string_view method);

/// The server's capabilities.
Json capabilitiesFor(const Abilities& client);
/// The document's own problems, and the first error behind each of its imports.
Json diagnosticsOf(const Question& question);

Position readPosition(const Json& position);

} // namespace pxd::lsp
