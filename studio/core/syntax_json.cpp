#include "syntax_json.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace studio {
namespace {

using namespace pxd::syntax;

constexpr std::array expressionKinds{"missing",  "integer", "boolean", "real",        "string",    "text", "list",
                                     "variable", "member",  "item",    "call",        "spawn",     "cast", "unary",
                                     "prefix",   "postfix", "chain",   "conditional", "assignment"};
constexpr std::array statementKinds{"empty", "block",   "declaration", "expression", "choice",   "branch", "while",
                                    "for",   "forEach", "return",      "break",      "continue", "sleep",  "setint"};
constexpr std::array symbolKinds{"local",   "parameter", "global", "function", "host",
                                 "program", "enum",      "member", "import"};
static_assert(expressionKinds.size() == Expression::assignment + 1 && statementKinds.size() == Statement::setInt + 1 &&
              symbolKinds.size() == Symbol::import + 1);

/// What has no block is of the kind "code", and the page keeps its text.
const char* kindName(const auto& names, std::size_t kind, bool hasBlock) {
  return hasBlock && kind < names.size() ? names[kind] : "code";
}

bool hasBlock(SourceType type) {
  return type.isUnknown() || type.type.innermost().kind() <= pxd::TypeKind::enumeration;
}

bool hasBlock(const Symbol& symbol) {
  const bool hasParameters =
      symbol.kind == Symbol::function || symbol.kind == Symbol::program || symbol.kind == Symbol::host;
  for (const Symbol& member : symbol.members) {
    if (hasParameters && (!hasBlock(member.type) || member.isReference || member.value != nullptr)) return false;
  }
  const bool isOfModules =
      symbol.isExported || symbol.module != nullptr || (symbol.kind == Symbol::import && symbol.name.id != 0);
  return hasBlock(symbol.type) && !symbol.isProperty && !isOfModules && symbol.budget == nullptr;
}

bool hasBlock(const Expression& expression) {
  const bool calls = expression.kind == Expression::call || expression.kind == Expression::spawn;
  if (calls &&
      (expression.builtin == Builtin::none ? !hasBlock(*expression.symbol) : expression.builtin > Builtin::running))
    return false;
  if (expression.builtin == Builtin::wait && expression.operands.size() > 1) return false;
  if (expression.kind == Expression::variable && expression.symbol != nullptr && expression.symbol->module != nullptr)
    return false;
  if (expression.kind == Expression::member && expression.symbol != nullptr && expression.symbol->module != nullptr)
    return false;
  for (const Expression& operand : expression.operands) {
    if (operand.label != nullptr || !hasBlock(operand.type)) return false;
  }
  const bool changesField = expression.kind == Expression::assignment && !hasBlock(expression.operands[0]);
  return expression.kind <= Expression::assignment && hasBlock(expression.type) && !expression.isMethod &&
         !changesField;
}

bool hasBlock(const Statement& statement) {
  for (const Symbol& variable : statement.variables) {
    if (!hasBlock(variable)) return false;
  }
  return statement.kind != Statement::forEach || statement.variables.size() == 1;
}

/// Writes nodes of one file.
class TreeWriter {
public:
  TreeWriter(const Analysis& analysis, const SourceFile& file) : analysis_(analysis), offsets_(file.source.text()) {}

  template <class Node> Json write(List<Node> nodes) const {
    Json list = Json::array();
    for (const Node& node : nodes) list.push_back(write(node));
    return list;
  }

  Json write(const Expression& expression) const {
    Json json{{"kind", kindName(expressionKinds, expression.kind, hasBlock(expression))},
              {"range", offsets_(expression.range)},
              {"type", analysis_.toString(expression.type)},
              {"wanted", analysis_.toString(expression.wanted)},
              {"operands", write(expression.operands)}};
    if (expression.name.id != 0) json["name"] = analysis_.names[expression.name.id];
    if (expression.op != Word::end) json["op"] = spelling(expression.op);
    if (expression.joiner != Word::end) json["joiner"] = spelling(expression.joiner);
    if (expression.builtin != Builtin::none) json["builtin"] = true;
    if (expression.parenthesized) json["parenthesized"] = true;
    if (expression.inert) json["inert"] = true;
    // A value that JSON cannot hold is left out.
    if (expression.kind == Expression::integer || expression.kind == Expression::boolean) {
      json["value"] = expression.intValue;
    } else if (expression.kind == Expression::real && std::isfinite(expression.floatValue)) {
      json["value"] = expression.floatValue;
    } else if (expression.kind == Expression::string &&
               pxd::detail::toValidUtf8(*expression.stringValue) == *expression.stringValue) {
      json["value"] = *expression.stringValue;
    }
    return json;
  }

  Json write(const Statement& statement) const {
    Json json{{"kind", kindName(statementKinds, statement.kind, hasBlock(statement))},
              {"range", offsets_(statement.range)},
              {"operands", write(statement.operands)},
              {"children", write(statement.children)},
              {"variables", write(statement.variables)}};
    if (statement.target != Word::end) json["target"] = spelling(statement.target);
    if (statement.value != nullptr) json["value"] = write(*statement.value);
    if (statement.body != nullptr) json["body"] = write(*statement.body);
    return json;
  }

  Json write(const Symbol& symbol) const {
    Json json = headOf(analysis_, symbol);
    json["range"] = offsets_(symbol.range);
    json["global"] = symbol.kind == Symbol::global;
    if (symbol.value != nullptr) json["value"] = write(*symbol.value);
    if (symbol.body != nullptr) json["body"] = write(*symbol.body);
    return json;
  }

  Json write(Range range) const { return offsets_(range); }

  static Json headOf(const Analysis& analysis, const Symbol& symbol) {
    Json json{{"kind", kindName(symbolKinds, symbol.kind, hasBlock(symbol))},
              {"name", analysis.names[symbol.name.id]},
              {"type", analysis.toString(symbol.type)},
              {"constant", symbol.isConstant},
              {"latent", symbol.isLatent},
              {"members", Json::array()}};
    for (const Symbol& member : symbol.members) json["members"].push_back(headOf(analysis, member));
    if (symbol.kind != Symbol::program) return json;
    constexpr std::array triggers{"never", "init", "click", "collide", "pickup", "event"};
    json["trigger"] = triggers.at(static_cast<std::size_t>(symbol.trigger));
    json["subject"] = symbol.value != nullptr ? *symbol.value->stringValue : "";
    return json;
  }

private:
  const Analysis& analysis_;
  Offsets offsets_;
};

/// Whether it plainly does more than work out a value: it sleeps, or makes a call for the call's own sake.
bool acts(const Statement& statement) {
  if (statement.kind == Statement::sleep || statement.kind == Statement::setInt || statement.kind >= Statement::group)
    return true;
  if (statement.kind == Statement::expression) {
    const Expression& effect = *statement.value;
    return effect.kind == Expression::spawn || (effect.kind == Expression::call && !changesList(effect.builtin));
  }
  for (const Statement& child : statement.children) {
    if (acts(child)) return true;
  }
  return statement.body != nullptr && acts(*statement.body);
}

/// The `///` lines directly above a declaration.
std::string documentationOf(const Symbol& symbol) {
  const pxd::detail::SourceText& source = symbol.file->source;
  std::string text;
  for (std::uint32_t number = source.lineOf(symbol.range.begin) - 1; number > 0; --number) {
    std::string_view line = source.line(number);
    line.remove_prefix(std::min(line.size(), line.find_first_not_of(" \t")));
    if (!line.starts_with("///")) break;
    line.remove_prefix(line.starts_with("/// ") ? 4 : 3);
    text.insert(0, std::string(line) + (text.empty() ? "" : " "));
  }
  return text;
}

} // namespace

Offsets::Offsets(std::string_view text) {
  units_.reserve(text.size() + 1);
  std::uint32_t units = 0;
  for (const char byte : text) {
    units_.push_back(units);
    if (pxd::detail::startsCharacter(byte)) units += static_cast<unsigned char>(byte) >= 0xF0 ? 2U : 1U;
  }
  units_.push_back(units);
}

Json Offsets::operator()(Range range) const {
  const auto at = [&](std::size_t offset) { return units_[std::min(offset, units_.size() - 1)]; };
  return Json::array({at(range.begin), at(range.end)});
}

Json treeOf(const Analysis& analysis) {
  const SourceFile& file = analysis.files.front();
  const TreeWriter writer(analysis, file);
  Json comments = Json::array();
  for (const Range comment : file.comments) comments.push_back(writer.write(comment));
  return {{"declarations", writer.write(file.declarations)}, {"comments", std::move(comments)}};
}

Json symbolsOf(const Analysis& analysis) {
  Json symbols = Json::array();
  for (const Symbol* symbol : analysis.declarations) {
    Json json = TreeWriter::headOf(analysis, *symbol);
    json["documentation"] = documentationOf(*symbol);
    json["acts"] = symbol->isLatent || (symbol->body != nullptr && acts(*symbol->body));
    if (symbol->file != &analysis.files.front()) json["library"] = symbol->file->source.name();
    symbols.push_back(std::move(json));
  }
  return symbols;
}

Json messagesOf(const Analysis& analysis) {
  const SourceFile& main = analysis.files.front();
  const Offsets offsets(main.source.text());
  Json messages = Json::array();
  for (const Message& message : analysis.messages) {
    const bool isOwn = message.file == &main;
    const bool isError = message.severity == pxd::Severity::error;
    if (!isOwn && !isError) continue;
    const pxd::detail::SourceText& source = message.file->source;
    const std::string location = source.name() + ":" + std::to_string(source.lineOf(message.range.begin)) + ": ";
    messages.push_back({{"severity", isError ? "error" : "warning"},
                        {"range", offsets(isOwn ? message.range : Range{})},
                        {"text", isOwn ? message.text : location + message.text}});
  }
  return messages;
}

} // namespace studio
