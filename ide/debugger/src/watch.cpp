#include "watch.hpp"

#include "stand_ins.hpp"
#include "watch_source.hpp"

#include <pxd/detail/analysis.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace pxd::debug {
namespace {

/// The global that takes a value which is only to be converted.
constexpr const char* valueGlobal = "pxd_value";

/// The places that the expression as a whole changes.
std::vector<const syntax::Expression*> changedPlaces(const syntax::Expression& expression) {
  using Node = syntax::Expression;
  const bool increments = (expression.kind == Node::prefix || expression.kind == Node::postfix) && !expression.inert;
  if (increments || expression.kind == Node::assignment ||
      (expression.kind == Node::call && changesList(expression.builtin)))
    return {expression.operands.first};
  std::vector<const Node*> places;
  if (expression.kind != Node::call || expression.builtin != syntax::Builtin::none || expression.symbol == nullptr)
    return places;
  for (const Node& argument : expression.operands) {
    if (expression.symbol->members[argument.position].isReference) places.push_back(&argument);
  }
  return places;
}

/// Finds the smallest part of `after` that holds all in which it differs from `before`. Only that is written back, so
/// the function values around it stay as they are.
const Value& findChange(const Value& before, const Value& after, std::vector<std::size_t>& path) {
  if (before.size() != after.size() || after.type().kind() == TypeKind::function || !after.type().needsTable())
    return after;
  const bool isMap = after.type().kind() == TypeKind::map;
  std::optional<std::size_t> changed;
  for (std::size_t i = 0; i < after.size(); ++i) {
    if (before.nameAt(i) != after.nameAt(i) || (isMap && before.keyAt(i) != after.keyAt(i))) return after;
    if (before.at(i) != after.at(i) && std::exchange(changed, i)) return after;
  }
  if (!changed) return after;
  path.push_back(*changed);
  return findChange(before.at(*changed), after.at(*changed), path);
}

/// Refuses what would seem to work, and yet leave the game as it is.
Result<> checkHarmless(const syntax::Expression& expression, bool mayChange) {
  if (changedPlaces(expression).size() > 1) return Error{"an expression can pass only one variable by ref"};
  if (!mayChange && !changedPlaces(expression).empty()) {
    return Error{"only a whole line in the console can change a variable" +
                 std::string(expression.op == syntax::Word::assign ? "; to compare, write ==" : "")};
  }
  if (expression.builtin == syntax::Builtin::emit) return Error{"only a whole line in the console can fire an event"};
  if (expression.builtin >= syntax::Builtin::wait && expression.builtin <= syntax::Builtin::join)
    return Error{fmt::format("an expression cannot use '{}'", info(expression.builtin).name)};
  if (expression.builtin == syntax::Builtin::deltaTime) return Error{"an expression cannot use 'deltaTime'"};
  for (const syntax::Expression& operand : expression.operands) {
    const bool isOwnFunction =
        operand.kind == syntax::Expression::function || operand.kind == syntax::Expression::lambda;
    if (isOwnFunction &&
        (expression.kind == syntax::Expression::chain || expression.kind == syntax::Expression::assignment))
      return Error{"an expression has only a copy of this function, so it cannot compare or store it"};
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
    scripts.bind(refusingFunction,
                 [](Caller& caller) { caller.fail("an expression cannot call a function value of the game's"); });
    scripts.onPrint([this](std::string_view text) {
      if (printed != nullptr) printed->emplace_back(text);
    });
  }
  void onFault(const Fault& fault) noexcept override { failure = fault.message; }

  ScriptManager scripts;
  std::vector<std::string> locals;
  std::set<std::string> globals;
  std::string target; ///< The variable that it changes.
  Typing typing;
  std::map<std::string, std::string> firstFunctions;
  std::string failure;
  std::vector<std::string>* printed = nullptr;
};

Watch::Watch(std::unique_ptr<Sandbox> sandbox) : sandbox_(std::move(sandbox)) {}
Watch::Watch(Watch&& other) noexcept = default;
Watch& Watch::operator=(Watch&& other) noexcept = default;
Watch::~Watch() = default;

Result<Watch> Watch::compile(const std::string& text, const Scope& scope, Purpose purpose) {
  return compile(text, scope, purpose, {});
}

Result<Watch> Watch::compileAs(const std::string& type, const std::string& text, const Scope& scope) {
  return compile(fmt::format("{} = ({}\n)", valueGlobal, text), scope, command,
                 fmt::format("{} {};\n", type, valueGlobal));
}

/// The first pass finds the expression's type, which the function of the second needs for its result.
Result<Watch> Watch::compile(const std::string& text, const Scope& scope, Purpose purpose, const std::string& extra) {
  const std::size_t end = text.find_last_not_of(" \t\r\n;");
  if (end == std::string::npos) return Error{"the expression is empty"};
  const Result<std::string> typed = detail::decodeText(text.substr(0, end + 1), "the expression");
  if (!typed) return typed.error();
  const std::string statement = "(" + *typed + "\n);";
  // A function that is named in vain could bring an obstacle, so functions count as values only if they have to.
  std::optional<WatchSource> source;
  std::unique_ptr<syntax::Analysis> analysis;
  for (const bool takesFunctions : {false, true}) {
    analysis = syntax::analyze(source.emplace(*typed, scope, extra, takesFunctions).source("void", statement),
                               "expression", {});
    if (analysis->count(Severity::error) == 0) break;
  }
  WatchSource& around = *source;
  const Result<const syntax::Expression*> found = findExpression(*analysis, around.obstacle);
  if (!found) return found.error();
  const syntax::Expression& expression = **found;
  if (const Result<> harmless = checkHarmless(expression, purpose == command); !harmless) return harmless.error();
  if (purpose == test && expression.type != Type::boolean)
    return Error{"a condition must be true or false, but this is " + analysis->describe(expression.type)};

  auto sandbox = std::make_unique<Sandbox>(scope.scripts());
  syntax::SourceType type = expression.type;
  std::string body = type == Type::none ? statement : "return " + statement;
  for (const syntax::Expression* place : changedPlaces(expression)) {
    type = rootOf(*place).symbol->type;
    sandbox->target = analysis->names[rootOf(*place).name.id];
    body = statement + " return " + sandbox->target + ";";
  }
  const Result<Compiled> compiled = pxd::compile(around.source(analysis->toString(type), body), "expression");
  if (!compiled) {
    const std::vector<Diagnostic>& all = compiled.error().diagnostics;
    const auto first =
        std::find_if(all.begin(), all.end(), [](const Diagnostic& each) { return each.severity == Severity::error; });
    return first != all.end() ? Error{first->message} : compiled.error();
  }
  if (const Result<std::string> loaded = sandbox->scripts.load(compiled->module); !loaded) return loaded.error();
  const Module& module = compiled->module.module();
  sandbox->typing = Typing::of(compiled->module, module.routines[module.functions.at(watchFunction)].result);
  sandbox->firstFunctions = std::move(around.firstFunctions);
  sandbox->locals = std::move(around.locals);
  sandbox->globals = std::move(around.globals);
  return Watch(std::move(sandbox));
}

bool Watch::changesVariable() const { return !sandbox_->target.empty() && sandbox_->target != valueGlobal; }

Result<Shown> Watch::run(const Scope& scope, std::vector<std::string>* printed) {
  Sandbox& box = *sandbox_;
  std::vector<Value> arguments;
  StandIns standIns;
  Value before;
  if (!box.locals.empty()) {
    for (ScopedVariable& local : scope.locals()) {
      if (arguments.size() == box.locals.size() || local.identifier != box.locals[arguments.size()]) continue;
      arguments.push_back(standIns.replaceIn(local));
      if (local.identifier == box.target) before = std::move(local.value);
    }
  }
  for (const std::string& name : box.globals) {
    const std::optional<ScopedVariable> global = scope.global(name);
    if (!global) return Error{fmt::format("the global '{}' has gone", name)};
    if (const Result<> copied = box.scripts.setGlobal(name, standIns.replaceIn(*global)); !copied)
      return copied.error();
    if (name == box.target && before.type() == Type::none) before = global->value;
  }
  box.failure.clear();
  box.printed = printed;
  Result<Value> value = box.scripts.call(watchFunction, Arguments(arguments));
  if (!value) return box.failure.empty() ? value.error() : Error{box.failure};
  Value after = standIns.restoreIn(*value, box.firstFunctions);
  if (changesVariable()) {
    std::vector<std::size_t> path;
    const Value& change = findChange(before, after, path);
    // Writing back a value that has not changed could only fail, for a function value in it.
    const bool isSame = after.type().needsTable() && toString(before) == toString(after) && before == after;
    if (const Result<> assigned = isSame ? Result<>() : scope.assign(box.target, path, change); !assigned)
      return assigned.error();
  }
  return Shown{box.typing, std::move(after)};
}

} // namespace pxd::debug
