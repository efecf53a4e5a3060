// JSON-RPC, the protocol's life cycle, and keeping the documents the same as the editor's.

#include "answers.hpp"

#include <pxd/detail/framing.hpp>
#include <pxd/detail/language_server.hpp>

#include <fmt/core.h>

#include <cerrno>
#include <cstdio>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#else
#include <unistd.h>
#endif

namespace pxd::lsp {
namespace {

/// Room for the largest source that the compiler takes, with JSON's escapes.
constexpr std::size_t largestMessage = std::size_t{128} << 20;

/// An editor's buffer may hold half of a surrogate pair, or bytes that are no UTF-8. JSON allows neither, but without
/// that one message the text would be wrong from then on. Each becomes one character, so positions still hold.
std::string withValidCharacters(std::string_view body) {
  std::string text = detail::toValidUtf8(body);
  const auto isSurrogate = [&](std::size_t at, std::string_view secondDigits) {
    return at + 6 <= text.size() && text[at] == '\\' && text[at + 1] == 'u' && (text[at + 2] | 32) == 'd' &&
           secondDigits.find(text[at + 3]) != std::string_view::npos;
  };
  for (std::size_t at = text.find('\\'); at != std::string::npos; at = text.find('\\', at + 2)) {
    if (isSurrogate(at, "89abAB") && isSurrogate(at + 6, "cdefCDEF")) {
      at += 6;
    } else if (isSurrogate(at, "89abcdefABCDEF")) {
      text.replace(at + 2, 4, "fffd");
    }
  }
  return text;
}

class Server {
public:
  explicit Server(std::string_view version) : version_(version) {}

  bool hasExited() const { return exited_; }
  bool wasShutDown() const { return stage_ == Stage::shutDown; }

  void receive(std::string_view body) {
    Json message = Json::parse(body, nullptr, false);
    if (message.is_discarded()) message = Json::parse(withValidCharacters(body), nullptr, false);
    if (message.is_discarded()) return refuse(nullptr, {ErrorCode::parseError, "the message is not JSON"});
    if (!message.is_object()) return refuse(nullptr, {ErrorCode::invalidRequest, "a message must be an object"});
    if (!message.contains("method") && (message.contains("result") || message.contains("error"))) return;

    const bool isRequest = message.contains("id");
    const Json& id = message["id"];
    if (isRequest && !id.is_number() && !id.is_string())
      return refuse(nullptr, {ErrorCode::invalidRequest, "an id must be a number or a string"});
    if (!message["method"].is_string()) return refuse(id, {ErrorCode::invalidRequest, "the message has no method"});
    const std::string method = message["method"];
    const std::optional<Refusal> refusal = attempt([&] {
      if (isRequest) return send({{"id", id}, {"result", answer(method, message["params"])}});
      take(method, message["params"]);
    });
    if (refusal && isRequest) refuse(id, *refusal);
    if (refusal && !isRequest) log(fmt::format("{} was ignored: {}", method, refusal->message));
  }

  /// Called when no more messages are waiting, so that a burst of edits is checked once.
  void publishDiagnostics() {
    if (stage_ != Stage::running) return;
    for (Document* document : workspace_.documents()) {
      const std::optional<Refusal> refusal = attempt([&] {
        workspace_.refresh(*document);
        if (std::exchange(document->isPublished, true)) return;
        notify("textDocument/publishDiagnostics",
               {{"uri", document->uri},
                {"version", document->version},
                {"diagnostics", diagnosticsOf({workspace_, client_, *document, {}})}});
      });
      if (refusal) log(refusal->message);
    }
  }

private:
  enum class Stage : std::uint8_t { waiting, running, shutDown };

  template <class Action> static std::optional<Refusal> attempt(Action action) {
    try {
      action();
      return std::nullopt;
    } catch (const Refusal& refusal) {
      return refusal;
    } catch (const Json::exception& wrong) {
      const std::string_view cause = wrong.what();
      return Refusal{ErrorCode::invalidParams,
                     fmt::format("the parameters are wrong:{}", cause.substr(cause.find(']') + 1))};
    } catch (const std::exception& failure) {
      return Refusal{ErrorCode::internalError, failure.what()};
    }
  }

  void send(Json message) {
    message["jsonrpc"] = "2.0";
    const std::string bytes = protocol::withHeader(message.dump(-1, ' ', false, Json::error_handler_t::replace));
    if (std::fwrite(bytes.data(), 1, bytes.size(), stdout) != bytes.size() || std::fflush(stdout) != 0) exited_ = true;
  }
  void refuse(const Json& id, const Refusal& refusal) {
    send({{"id", id}, {"error", {{"code", refusal.code}, {"message", detail::printable(refusal.message)}}}});
  }
  void notify(const char* method, Json params) { send({{"method", method}, {"params", std::move(params)}}); }
  void log(std::string_view text) { notify("window/logMessage", {{"type", 1}, {"message", detail::printable(text)}}); }

  Document& documentIn(const Json& params) {
    const std::string uri = params.at("textDocument").at("uri");
    Document* document = workspace_.findByUri(uri);
    if (document == nullptr) throw Refusal{ErrorCode::requestFailed, fmt::format("{} is not open", uri)};
    return *document;
  }

  Json answer(const std::string& method, const Json& params) {
    if (stage_ == Stage::shutDown) throw Refusal{ErrorCode::invalidRequest, "the server has been shut down"};
    if (method == "initialize") return initialize(params);
    if (stage_ == Stage::waiting) throw Refusal{ErrorCode::serverNotInitialized, "initialize must come first"};
    if (method == "shutdown") {
      stage_ = Stage::shutDown;
      return nullptr;
    }
    const Answer found = findAnswer(method);
    if (found == nullptr) throw Refusal{ErrorCode::methodNotFound, fmt::format("there is no method {}", method)};
    Document& document = documentIn(params);
    workspace_.refresh(document);
    return found({workspace_, client_, document, params});
  }

  Json initialize(const Json& params) {
    if (stage_ != Stage::waiting) throw Refusal{ErrorCode::invalidRequest, "initialize may come only once"};
    client_ = Abilities(params.at("capabilities"));
    const auto folders = params.find("workspaceFolders");
    const auto root = params.find("rootUri");
    if (folders != params.end() && folders->is_array()) {
      for (const Json& folder : *folders) addFolder(folder.at("uri"));
    } else if (root != params.end() && root->is_string()) {
      addFolder(*root);
    }
    stage_ = Stage::running;
    return {{"capabilities", capabilitiesFor(client_)}, {"serverInfo", {{"name", "pxd"}, {"version", version_}}}};
  }

  void addFolder(const std::string& uri) {
    if (const std::optional<std::string> path = pathOfUri(uri)) workspace_.addFolder(*path);
  }

  /// Each request is answered before the next message is read, so there is never one to cancel.
  void take(const std::string& method, const Json& params) {
    if (method == "exit") exited_ = true;
    if (stage_ != Stage::running) return;
    if (method == "initialized") {
      if (client_.watchesFiles) watchSources();
    } else if (method == "textDocument/didOpen") {
      const Json& opened = params.at("textDocument");
      workspace_.open(opened.at("uri"), opened.value("languageId", ""), opened.at("text"), opened.at("version"));
    } else if (method == "textDocument/didChange") {
      change(documentIn(params), params);
    } else if (method == "textDocument/didClose") {
      const std::string uri = documentIn(params).uri;
      workspace_.close(uri);
      notify("textDocument/publishDiagnostics", {{"uri", uri}, {"diagnostics", Json::array()}});
    } else if (method == "textDocument/didSave") {
      workspace_.noteFile(documentIn(params).path);
      workspace_.forgetRoots();
    } else if (method == "workspace/didChangeWatchedFiles") {
      for (const Json& event : params.at("changes"))
        workspace_.noteFile(pathOfUri(event.at("uri").get<std::string>()).value_or(""));
      workspace_.forgetRoots();
    } else if (method == "workspace/didChangeWorkspaceFolders") {
      for (const Json& folder : params.at("event").at("removed"))
        workspace_.removeFolder(pathOfUri(folder.at("uri").get<std::string>()).value_or(""));
      for (const Json& folder : params.at("event").at("added")) addFolder(folder.at("uri"));
      workspace_.forgetRoots();
    }
  }

  void watchSources() {
    send(Json::parse(R"({"id": "watch", "method": "client/registerCapability", "params": {"registrations": [
      {"id": "sources", "method": "workspace/didChangeWatchedFiles",
       "registerOptions": {"watchers": [{"globPattern": "**/*.[pP][rR][gG]"}]}}]}})"));
  }

  /// If one of the changes is malformed, none is made.
  void change(Document& document, const Json& params) {
    const std::int64_t version = params.at("textDocument").at("version");
    std::string text = document.text;
    for (const Json& edit : params.at("contentChanges")) {
      const auto& inserted = edit.at("text").get_ref<const std::string&>();
      const auto range = edit.find("range");
      if (range == edit.end() || range->is_null()) {
        text = inserted;
        continue;
      }
      const std::uint32_t start = offsetAt(text, readPosition(range->at("start")));
      const std::uint32_t end = offsetAt(text, readPosition(range->at("end")));
      if (end < start) throw Refusal{ErrorCode::invalidParams, "a range ends before it starts"};
      text.replace(start, end - start, inserted);
    }
    document.text = std::move(text);
    document.version = version;
    workspace_.touch(document);
  }

  std::string_view version_;
  Stage stage_ = Stage::waiting;
  bool exited_ = false;
  Abilities client_;
  Workspace workspace_;
};

/// Waits for some bytes, and takes as many as have come. Empty at the end.
std::string_view readInput(std::string& buffer) {
  for (;;) {
#ifdef _WIN32
    const int size = _read(0, buffer.data(), static_cast<unsigned>(buffer.size()));
#else
    const ssize_t size = read(STDIN_FILENO, buffer.data(), buffer.size());
#endif
    if (size >= 0) return {buffer.data(), static_cast<std::size_t>(size)};
    if (errno != EINTR) return {};
  }
}

} // namespace

bool serveStandardStreams(std::string_view version) {
#ifdef _WIN32
  _setmode(0, _O_BINARY);
  _setmode(1, _O_BINARY);
#endif
  Server server(version);
  protocol::MessageReader reader(largestMessage);
  std::string buffer(std::size_t{1} << 16, '\0');
  while (!server.hasExited()) {
    const Result<std::optional<std::string>> body = reader.next();
    if (!body) {
      fmt::print(stderr, "pxd: error: {}\n", body.error().message);
      return false;
    }
    if (*body) {
      server.receive(**body);
      continue;
    }
    if (!reader.isInMessage()) server.publishDiagnostics();
    const std::string_view bytes = readInput(buffer);
    if (bytes.empty()) break;
    reader.feed(bytes);
  }
  return server.wasShutDown();
}

} // namespace pxd::lsp
