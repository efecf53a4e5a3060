// The one function that the page calls. `src/core/core.ts` is its other side.

#include "session.hpp"
#include "syntax_json.hpp"

#include <pxd/assembler.hpp>

namespace studio {
namespace {

std::string withoutFolders(const std::string& path) { return path.substr(path.rfind('/') + 1); }

/// A request's `script`: its `name`, its `text`, and the `libraries` that it may import, from whichever folder.
class Script {
public:
  explicit Script(const Json& json)
      : name_(json.at("name")), text_(json.at("text")), libraries_(json.at("libraries").get<Libraries>()) {
    options_.identifyImport = [this](const std::string& path) { return path == name_ ? "" : withoutFolders(path); };
    options_.readImport = [this](const std::string& path) -> pxd::Result<std::string> {
      const auto found = libraries_.find(withoutFolders(path));
      if (found != libraries_.end()) return found->second;
      return pxd::Error{"the studio has no such file; add it with Open, 'Declarations or library'"};
    };
  }
  Script(const Script&) = delete;
  Script& operator=(const Script&) = delete;

  pxd::Result<pxd::Compiled> compile() const { return pxd::compile(text_, name_, options_); }
  pxd::VerifiedModule module() const {
    const pxd::Result<pxd::Compiled> compiled = compile();
    if (!compiled) throw std::runtime_error(compiled.error().message);
    return compiled->module;
  }

  /// The tree and the symbols are there only if the script compiles.
  Json analyze() const {
    const auto refusal = [](const pxd::Error& error) {
      const Json message{{"severity", "error"}, {"range", {0, 0}}, {"text", error.message}};
      return Json{{"messages", Json::array({message})}};
    };
    if (const auto decoded = pxd::detail::decodeText(text_, name_); !decoded) return refusal(decoded.error());
    const auto analysis = pxd::syntax::analyze(text_, name_, options_);
    Json json{{"messages", messagesOf(*analysis)}};
    if (analysis->count(pxd::Severity::error) > 0) return json;
    const pxd::Result<pxd::Compiled> compiled = compile();
    if (!compiled) return refusal(compiled.error());
    json["tree"] = treeOf(*analysis);
    json["symbols"] = symbolsOf(*analysis);
    json["meaning"] = meaningOf(compiled->module);
    return json;
  }

  std::string assembly() const {
    const pxd::detail::SourceText source(name_, text_);
    return pxd::disassemble(module(), [&](const std::string& file, std::uint32_t line) {
      return file == name_ ? std::string(source.line(line)) : "";
    });
  }

private:
  /// Equal for sources that differ only in layout and comments.
  static std::string meaningOf(const pxd::VerifiedModule& verified) {
    pxd::Module module = verified.module();
    module.lines.clear();
    module.sources.clear();
    const pxd::Result<pxd::VerifiedModule> bare = pxd::verify(std::move(module));
    if (!bare) throw std::runtime_error(bare.error().message);
    return pxd::disassemble(*bare);
  }

  std::string name_;
  std::string text_;
  Libraries libraries_;
  pxd::CompileOptions options_;
};

std::string bytesOf(const pxd::VerifiedModule& module) {
  pxd::Result<std::string> bytes = pxd::writeModule(module);
  if (!bytes) throw std::runtime_error(bytes.error().message);
  return std::move(*bytes);
}

/// `{"type": "int", "value": 3}`. Only lists of strings can have items.
pxd::Value valueOf(const Json& json) {
  const pxd::Type type = pxd::parseType(json.at("type").get<std::string>()).value_or(pxd::Type::integer);
  const Json& value = json.at("value");
  if (type == pxd::Type(pxd::Type::string, 1)) return value.get<std::vector<std::string>>();
  switch (type.kind()) {
  case pxd::TypeKind::list: return pxd::Value::list(type, {});
  case pxd::TypeKind::boolean: return value.get<bool>();
  case pxd::TypeKind::string: return value.get<std::string>();
  case pxd::TypeKind::real: return value.get<double>();
  case pxd::TypeKind::entity: return pxd::Entity{};
  case pxd::TypeKind::task: return pxd::InstanceHandle{};
  case pxd::TypeKind::vector2: return pxd::Vec2{};
  case pxd::TypeKind::vector3: return pxd::Vec3{};
  case pxd::TypeKind::structure: return pxd::Value::structure({}, {});
  case pxd::TypeKind::map: return pxd::Value::map({});
  case pxd::TypeKind::function: return pxd::Value::noFunction();
  case pxd::TypeKind::none:
  case pxd::TypeKind::integer:
  case pxd::TypeKind::enumeration: break;
  }
  return value.get<int>();
}

void fire(Session& session, const Json& request) {
  std::vector<pxd::Value> arguments;
  for (const Json& argument : request.at("arguments")) arguments.push_back(valueOf(argument));
  static const std::map<std::string, pxd::Trigger> triggers{{"click", pxd::Trigger::click},
                                                            {"collide", pxd::Trigger::collide},
                                                            {"pickup", pxd::Trigger::pickup},
                                                            {"event", pxd::Trigger::event}};
  const std::string subject = request.at("subject");
  if (request.at("trigger") == "never") {
    session.start(subject, pxd::Arguments(arguments));
  } else {
    session.fire(triggers.at(request.at("trigger")), subject, pxd::Arguments(arguments));
  }
}

Json callSession(const std::string& call, const Json& request) {
  static std::unique_ptr<Session> session;
  if (call == "restart" || session == nullptr) session = std::make_unique<Session>();
  if (call == "setCode") {
    Session::Modules code;
    for (const auto& entry : request.at("modules").items()) code.emplace(entry.key(), Script(entry.value()).module());
    session->setCode(std::move(code));
  } else if (call == "fire") {
    fire(*session, request);
  } else if (call == "play") {
    session->play(request.at("frames"), request.at("evenIdle"));
  } else if (call == "stepOpcode") {
    session->stepOpcode();
  } else if (call == "seek") {
    session->seek(request.at("frame"));
  } else if (call == "view") {
    return session->view({request.at("chosen").get<std::uint64_t>()});
  } else if (call != "restart") {
    throw std::runtime_error("there is no call '" + call + "'");
  }
  return nullptr;
}

Json describeLanguage() {
  Json json;
  for (const pxd::syntax::BuiltinInfo& builtin : pxd::syntax::builtinTable)
    json["builtins"][std::string(builtin.name)] = builtin.summary;
  using pxd::syntax::Word;
  for (auto id = idOf(Word::end) + 1; id < idOf(Word::name); ++id)
    json["keywords"].push_back(spelling(static_cast<Word>(id)));
  return json;
}

Json answer(const Json& request) {
  const std::string call = request.at("call");
  if (call == "language") return describeLanguage();
  if (call == "analyze") return Script(request.at("script")).analyze();
  if (call == "assembly") return Script(request.at("script")).assembly();
  if (call == "binary") {
    const std::string bytes = bytesOf(Script(request.at("script")).module());
    return std::vector<std::uint8_t>(bytes.begin(), bytes.end());
  }
  if (call == "decode") {
    const auto bytes = request.at("bytes").get<std::vector<std::uint8_t>>();
    const auto text =
        pxd::detail::decodeText(std::string(bytes.begin(), bytes.end()), request.at("name").get<std::string>());
    if (!text) throw std::runtime_error(text.error().message);
    return *text;
  }
  return callSession(call, request);
}

} // namespace
} // namespace studio

/// Takes a request as JSON, and gives `{"result": ...}` or `{"error": "..."}`, which lives until the next call.
extern "C" const char* studioCall(const char* request) {
  using studio::Json;
  static std::string reply;
  Json json;
  try {
    json["result"] = studio::answer(Json::parse(request));
  } catch (const std::exception& error) {
    json = {{"error", error.what()}};
  }
  reply = json.dump(-1, ' ', false, Json::error_handler_t::replace);
  return reply.c_str();
}
