#include "watch.hpp"

#include <pxd/detail/analysis.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace pxd::debug {
namespace {

constexpr const char* watchFunction = "pxd_expression";

/// The names that an expression may use. Words in its strings and comments count too, since a spare one does no harm.
struct Mentions {
  explicit Mentions(std::string_view text) {
    const auto isLetter = [](char byte) { return byte == '_' || std::isalnum(static_cast<unsigned char>(byte)) != 0; };
    for (std::size_t at = 0; at < text.size(); ++at) {
      const std::size_t start = at;
      while (at < text.size() && isLetter(text[at])) ++at;
      if (at == start) continue;
      const std::size_t next = text.find_first_not_of(" \t\r\n", at);
      (next != std::string_view::npos && text[next] == '(' ? callees : variables).emplace(text, start, at - start);
    }
  }

  std::set<std::string> variables;
  std::set<std::string> callees;
};

/// The source in which an expression is compiled. It declares the variables, functions and enums that the expression
/// needs from the script, and none of the engine's functions.
class WatchSource {
public:
  WatchSource(const std::string& text, const Scope& scope) : scope_(scope) {
    const Mentions mentions(text);
    for (const ScopedVariable& local : scope.locals()) {
      if (!mentions.variables.contains(local.identifier)) continue;
      parameters_ += fmt::format("{}{} {}", locals.empty() ? "" : ", ", local.type(), local.identifier);
      locals.push_back(local.identifier);
    }
    for (const std::string& name : mentions.variables) {
      if (std::find(locals.begin(), locals.end(), name) == locals.end()) addGlobal(name);
    }
    for (std::vector<std::string> callees(mentions.callees.begin(), mentions.callees.end()); !callees.empty();) {
      const std::string name = std::move(callees.back());
      callees.pop_back();
      if (callees_.insert(name).second) addCallee(name, callees);
    }
    for (const auto& [name, enumeration] : scope.facts().enumerations) {
      std::string members;
      for (const auto& [member, number] : enumeration.members)
        members += fmt::format("{}{} = {}", members.empty() ? "" : ", ", member, number);
      head_ += fmt::format("enum {} {{ {} }}\n", name, members);
    }
  }

  std::string source(const std::string& result, const std::string& body) const {
    return fmt::format("{}{}{} {}({}) {{ {} }}\n", head_, functions_, result, watchFunction, parameters_, body);
  }

  std::vector<std::string> locals;
  std::set<std::string> globals;
  std::string obstacle; ///< Why it cannot compile, where the compiler would not know.

private:
  void addGlobal(const std::string& name) {
    if (globals.contains(name)) return;
    const std::optional<ScopedVariable> global = scope_.global(name);
    if (!global) return;
    globals.insert(name);
    head_ += fmt::format("{} {};\n", global->type(), name);
  }

  void addCallee(const std::string& name, std::vector<std::string>& callees) {
    const Module* module = scope_.module();
    const auto isNamed = [&](const Extern& each) { return each.name == name; };
    if (const auto function = scope_.facts().functions.find(name); function != scope_.facts().functions.end()) {
      functions_ += function->second.text + "\n";
      for (const std::string& global : function->second.variables) addGlobal(global);
      callees.insert(callees.end(), function->second.callees.begin(), function->second.callees.end());
    } else if (scope_.facts().externs.contains(name) ||
               (module != nullptr && std::any_of(module->externs.begin(), module->externs.end(), isNamed))) {
      obstacle = fmt::format("'{}' is the engine's and might change the game, so an expression cannot call it", name);
    } else if (module != nullptr && module->functions.contains(name)) {
      obstacle = fmt::format("an expression cannot call '{}' without its .prg source", name);
    } else if (name == "time") {
      head_ += "extern float time();\n";
    } else if (name == "running") {
      head_ += "extern bool running(task t);\n";
    }
  }

  const Scope& scope_;
  std::set<std::string> callees_;
  std::string head_;
  std::string functions_;
  std::string parameters_;
};

/// The place that the expression as a whole changes, or null.
const syntax::Expression* changedPlace(const syntax::Expression& expression) {
  using Node = syntax::Expression;
  const bool increments = (expression.kind == Node::prefix || expression.kind == Node::postfix) && !expression.inert;
  const bool changes = increments || expression.kind == Node::assignment ||
                       (expression.kind == Node::call && changesList(expression.builtin));
  return changes ? expression.operands.first : nullptr;
}

/// Refuses what would seem to work, and yet leave the game as it is.
Result<> checkHarmless(const syntax::Expression& expression, bool mayChange) {
  if (!mayChange && changedPlace(expression) != nullptr) {
    return Error{"only a whole line in the console can change a variable" +
                 std::string(expression.op == syntax::Word::assign ? "; to compare, write ==" : "")};
  }
  if (expression.builtin == syntax::Builtin::emit) return Error{"only a whole line in the console can fire an event"};
  if (expression.builtin >= syntax::Builtin::wait && expression.builtin <= syntax::Builtin::join)
    return Error{fmt::format("an expression cannot use '{}'", info(expression.builtin).name)};
  for (const syntax::Expression& operand : expression.operands) {
    if (Result<> harmless = checkHarmless(operand, false); !harmless) return harmless;
  }
  return {};
}

Result<const syntax::Expression*> findExpression(const syntax::Analysis& analysis, const std::string& obstacle) {
  for (const syntax::Message& message : analysis.messages) {
    if (message.severity == Severity::error) return Error{obstacle.empty() ? message.text : obstacle};
  }
  const syntax::Symbol& last = *analysis.declarations.back();
  if (analysis.names[last.name.id] != watchFunction || last.body == nullptr || last.body->children.size() != 1 ||
      last.body->children[0].kind != syntax::Statement::expression)
    return Error{"this is more than one expression"};
  return last.body->children[0].value;
}

} // namespace

struct Watch::Sandbox final : Observer {
  explicit Sandbox(const ScriptManager& game) {
    scripts.setLogLevel(LogLevel::off);
    scripts.addObserver(*this);
    scripts.bind("time", [&game] { return static_cast<double>(game.time().count()) / 1e6; });
    scripts.bind("running", [&game](InstanceHandle task) { return game.state(task) != InstanceState::ended; });
    scripts.onPrint([this](std::string_view text) {
      if (printed != nullptr) printed->emplace_back(text);
    });
  }
  void onFault(const Fault& fault) noexcept override { failure = fault.message; }

  ScriptManager scripts;
  std::vector<std::string> locals;
  std::set<std::string> globals;
  std::string target; ///< The variable that it changes.
  std::optional<Enumeration> enumeration;
  std::string failure;
  std::vector<std::string>* printed = nullptr;
};

Watch::Watch(std::unique_ptr<Sandbox> sandbox) : sandbox_(std::move(sandbox)) {}
Watch::Watch(Watch&& other) noexcept = default;
Watch& Watch::operator=(Watch&& other) noexcept = default;
Watch::~Watch() = default;

/// The first pass finds the expression's type, which the function of the second needs for its result.
Result<Watch> Watch::compile(const std::string& text, const Scope& scope, Purpose purpose) {
  const std::size_t end = text.find_last_not_of(" \t\r\n;");
  if (end == std::string::npos) return Error{"the expression is empty"};
  const Result<std::string> typed = detail::decodeText(text.substr(0, end + 1), "the expression");
  if (!typed) return typed.error();
  WatchSource around(*typed, scope);
  const std::string statement = "(" + *typed + "\n);";
  const std::unique_ptr<syntax::Analysis> analysis =
      syntax::analyze(around.source("void", statement), "expression", {});
  const Result<const syntax::Expression*> found = findExpression(*analysis, around.obstacle);
  if (!found) return found.error();
  const syntax::Expression& expression = **found;
  if (const Result<> harmless = checkHarmless(expression, purpose == command); !harmless) return harmless.error();
  if (purpose == test && expression.type != Type::boolean)
    return Error{"a condition must be true or false, but this is " + analysis->describe(expression.type)};

  auto sandbox = std::make_unique<Sandbox>(scope.scripts());
  syntax::SourceType type = expression.type;
  std::string body = type == Type::none ? statement : "return " + statement;
  if (const syntax::Expression* place = changedPlace(expression)) {
    type = rootOf(*place).symbol->type;
    sandbox->target = analysis->names[rootOf(*place).name.id];
    body = statement + " return " + sandbox->target + ";";
  }
  if (type.holdsEnum()) sandbox->enumeration = scope.facts().enumerations.at(analysis->types.entryOf(type.type)->name);
  const Result<Compiled> compiled = pxd::compile(around.source(analysis->toString(type), body), "expression");
  if (!compiled) {
    const std::vector<Diagnostic>& all = compiled.error().diagnostics;
    const auto first =
        std::find_if(all.begin(), all.end(), [](const Diagnostic& each) { return each.severity == Severity::error; });
    return first != all.end() ? Error{first->message} : compiled.error();
  }
  if (const Result<std::string> loaded = sandbox->scripts.load(compiled->module); !loaded) return loaded.error();
  sandbox->locals = std::move(around.locals);
  sandbox->globals = std::move(around.globals);
  return Watch(std::move(sandbox));
}

bool Watch::changesVariable() const { return !sandbox_->target.empty(); }

Result<Shown> Watch::run(const Scope& scope, std::vector<std::string>* printed) {
  Sandbox& box = *sandbox_;
  std::vector<Value> arguments;
  if (!box.locals.empty()) {
    for (ScopedVariable& local : scope.locals()) {
      if (arguments.size() < box.locals.size() && local.identifier == box.locals[arguments.size()])
        arguments.push_back(std::move(local.value));
    }
  }
  for (const std::string& name : box.globals) {
    const std::optional<ScopedVariable> global = scope.global(name);
    if (!global) return Error{fmt::format("the global '{}' has gone", name)};
    if (const Result<> copied = box.scripts.setGlobal(name, global->value); !copied) return copied.error();
  }
  box.failure.clear();
  box.printed = printed;
  Result<Value> value = box.scripts.call(watchFunction, Arguments(arguments));
  if (!value) return box.failure.empty() ? value.error() : Error{box.failure};
  if (changesVariable()) {
    if (const Result<> assigned = scope.assign(box.target, *value); !assigned) return assigned.error();
  }
  return Shown{std::move(*value), box.enumeration};
}

} // namespace pxd::debug
