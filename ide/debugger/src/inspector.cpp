#include "inspector.hpp"

#include <pxd/detail/files.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <span>

namespace pxd::debug {
namespace {

/// How much of a call stack is shown. A recursion that never ends has millions of levels.
constexpr std::size_t mostLevels = 1000;
constexpr std::size_t mostChildren = 10'000;
constexpr std::size_t longestList = 200;
constexpr std::size_t longestString = 4096;

std::string assignment(const std::string& place, const std::string& value) { return place + " = (" + value + "\n)"; }

std::string nameOfPart(const Value& whole, const Typing& typing, std::size_t index) {
  if (whole.type().isList()) return fmt::format("[{}]", index);
  if (whole.type().kind() != TypeKind::map)
    return whole.nameAt(index).empty() ? fmt::format("[{}]", index) : std::string(whole.nameAt(index));
  const std::string key = typing.ofKeys().textOf(whole.keyAt(index), longestList);
  // Keys that are cut short could look alike.
  return key.size() > longestList ? fmt::format("[{}] #{}", key, index) : "[" + key + "]";
}

/// Whether no expression spells the key.
bool holdsHandle(const Value& key) {
  return key.type() == Type::entity || key.type() == Type::task ||
         std::any_of(key.items().begin(), key.items().end(), holdsHandle);
}

/// Empty if no expression reaches the part.
std::string expressionOfPart(const std::string& ofWhole, const Value& whole, const Typing& typing, std::size_t index) {
  const TypeKind kind = whole.type().kind();
  if (ofWhole.empty() || kind == TypeKind::function) return {};
  const std::string name = nameOfPart(whole, typing, index);
  if (kind == TypeKind::map && (!name.ends_with(']') || holdsHandle(whole.keyAt(index)))) return {};
  return ofWhole + (kind == TypeKind::list || kind == TypeKind::map ? "" : ".") + name;
}

} // namespace

void Inspector::forget() {
  levels_.clear();
  containers_.clear();
  if (lastId_ > INT32_MAX / 2) lastId_ = 0;
}

Json Inspector::stackTrace(InstanceHandle instance, const Json& arguments) {
  const std::optional<InstanceInfo> info = scripts_.inspect(instance, mostLevels + 1);
  if (!info && instance) throw Refusal(fmt::format("there is no instance #{}", instance.id));
  const std::size_t total = info ? info->callStack.size() : 0;
  const std::size_t start = numberIn(arguments, "startFrame").value_or(0);
  const std::size_t levels = numberIn(arguments, "levels").value_or(0);
  Json stackFrames = Json::array();
  for (std::size_t level = start; level < total && (levels == 0 || level < start + levels); ++level) {
    const StackFrame& location = info->callStack[level];
    levels_[++lastId_] = {instance, level};
    Json stackFrame{{"id", lastId_}, {"name", detail::printable(location.routine)}, {"line", 0}, {"column", 0}};
    if (level == mostLevels) {
      stackFrame["name"] = "... and its callers";
      stackFrame["presentationHint"] = "label";
    } else if (location.line == 0) {
      stackFrame["name"] = detail::printable(toString(location));
    } else {
      stackFrame["source"] = {{"name", detail::fromPath(detail::toPath(location.file).filename())},
                              {"path", sources_.pathOf(location.file)}};
      stackFrame["line"] = location.line - 1 + client_.firstLine;
      stackFrame["column"] = client_.firstColumn;
    }
    stackFrames.push_back(std::move(stackFrame));
  }
  return {{"stackFrames", std::move(stackFrames)}, {"totalFrames", total}};
}

Scope Inspector::scopeOf(const Json& arguments) const {
  const std::optional<std::uint64_t> id = numberIn(arguments, "frameId");
  if (!id) {
    const std::vector<std::string> modules = scripts_.modules();
    return Scope::ofModule(scripts_, sources_, modules.empty() ? "" : modules.front());
  }
  const auto found = levels_.find(*id);
  if (found == levels_.end()) throw Refusal("there is no such stack frame, or the game has gone on since");
  return valueOrRefuse(Scope::ofCall(scripts_, sources_, found->second.first, found->second.second));
}

Inspector::Container Inspector::containerOf(const Json& arguments) const {
  const auto found = containers_.find(requiredNumberIn(arguments, "variablesReference"));
  if (found == containers_.end()) throw Refusal("there is no such variable, or the game has gone on since");
  return found->second;
}

std::uint64_t Inspector::remember(Container container) {
  containers_.emplace(++lastId_, std::move(container));
  return lastId_;
}

Json Inspector::scopes(const Json& arguments) {
  requiredNumberIn(arguments, "frameId");
  const Scope scope = scopeOf(arguments);
  Json scopes = Json::array();
  const auto add = [&](const char* name, Container::Kind kind, const Scope& of) {
    scopes.push_back({{"name", name}, {"variablesReference", remember({kind, of})}, {"expensive", false}});
  };
  add("Locals", Container::locals, scope);
  scopes[0]["presentationHint"] = "locals";
  add("Globals", Container::globals, scope.withoutLocals());
  if (scope.isAssembly()) add("Operands", Container::operands, scope);
  return {{"scopes", std::move(scopes)}};
}

std::vector<ScopedVariable> Inspector::rootsOf(const Container& container) {
  switch (container.kind) {
  case Container::locals: return container.scope.locals();
  case Container::globals: return container.scope.globals();
  case Container::operands: return container.scope.operands();
  default: return {*container.value};
  }
}

std::vector<ScopedVariable> Inspector::childrenOf(const Container& container, std::size_t start, std::size_t count) {
  std::vector<ScopedVariable> roots = rootsOf(container);
  if (container.path.empty()) {
    roots.erase(roots.begin(), roots.begin() + static_cast<std::ptrdiff_t>(std::min(start, roots.size())));
    if (roots.size() > count) roots.resize(count);
    return roots;
  }
  if (container.path[0] >= roots.size()) return {};
  const ScopedVariable& root = roots[container.path[0]];
  const Value* whole = &root.value;
  Typing typing = static_cast<const Typing&>(root);
  std::string expression = root.identifier;
  for (const std::size_t index : std::span(container.path).subspan(1)) {
    if (index >= whole->size()) return {};
    expression = expressionOfPart(expression, *whole, typing, index);
    typing = typing.ofPart(*whole, index);
    whole = &whole->at(index);
  }
  std::vector<ScopedVariable> parts;
  for (std::size_t i = start; i < whole->size() && parts.size() < count; ++i) {
    parts.push_back({{typing.ofPart(*whole, i), whole->at(i)},
                     nameOfPart(*whole, typing, i),
                     expressionOfPart(expression, *whole, typing, i),
                     root.isConstant || root.identifier.empty()});
  }
  return parts;
}

Json Inspector::describe(const Shown& shown, const char* key, Container self) {
  const Type type = shown.value.type();
  const std::size_t parts = shown.value.size();
  const bool isIndexed = self.isIndexed = type.isList() || type.kind() == TypeKind::map;
  Json json{{key, type == Type::none
                      ? ""
                      : detail::toValidUtf8(shown.text(type.isContainer() ? longestList : longestString))},
            {"type", detail::printable(shown.type())},
            {"variablesReference", parts > 0 ? remember(std::move(self)) : 0}};
  if (isIndexed || parts > 0) json[isIndexed ? "indexedVariables" : "namedVariables"] = parts;
  return json;
}

Json Inspector::variables(const Json& arguments) {
  const Container container = containerOf(arguments);
  Json variables = Json::array();
  if (textIn(arguments, "filter") == (container.isIndexed ? "named" : "indexed"))
    return {{"variables", std::move(variables)}};
  std::size_t position = numberIn(arguments, "start").value_or(0);
  const std::size_t wanted = numberIn(arguments, "count").value_or(0);
  const std::size_t count = wanted == 0 || wanted > mostChildren ? mostChildren + 1 : wanted;
  for (const ScopedVariable& child : childrenOf(container, position, count)) {
    if (variables.size() == mostChildren) {
      variables.push_back({{"name", "..."}, {"value", "watch an item to see it"}, {"variablesReference", 0}});
      break;
    }
    Container self = container;
    self.path.push_back(position++);
    Json variable = describe(child, "value", std::move(self));
    variable["name"] = detail::printable(child.name);
    if (!child.identifier.empty()) variable["evaluateName"] = detail::toValidUtf8(child.identifier);
    if (child.isConstant || (child.identifier.empty() && container.path.empty()))
      variable["presentationHint"] = {{"attributes", Json::array({"readOnly"})}};
    variables.push_back(std::move(variable));
  }
  return {{"variables", std::move(variables)}};
}

Shown Inspector::run(const std::string& text, const Scope& scope, Watch::Purpose purpose) {
  Watch watch = valueOrRefuse(Watch::compile(text, scope, purpose));
  std::vector<std::string> printed;
  Shown shown = valueOrRefuse(watch.run(scope, purpose == Watch::command ? &printed : nullptr));
  for (const std::string& line : printed) connection_.print("stdout", line);
  if (watch.changesVariable() && client_.takesInvalidated)
    connection_.event("invalidated", {{"areas", Json::array({"variables"})}});
  return shown;
}

void Inspector::setPart(const Container& container, std::size_t index, const std::string& type,
                        const std::string& text) {
  Watch watch = valueOrRefuse(Watch::compileAs(type, text, container.scope));
  const Shown given = valueOrRefuse(watch.run(container.scope));
  std::vector<std::size_t> path(container.path.begin() + 1, container.path.end());
  path.push_back(index);
  const Result<> assigned =
      container.scope.assign(rootsOf(container).at(container.path[0]).identifier, path, given.value);
  if (!assigned) throw Refusal(assigned.error().message);
  if (client_.takesInvalidated) connection_.event("invalidated", {{"areas", Json::array({"variables"})}});
}

Json Inspector::setVariable(const Json& arguments) {
  Container container = containerOf(arguments);
  const std::string name = textIn(arguments, "name");
  std::size_t position = 0;
  const auto isNamed = [&](const ScopedVariable& each) { return detail::printable(each.name) == name; };
  if (container.isIndexed && name.starts_with('['))
    std::from_chars(name.data() + 1, name.data() + name.size(), position);
  std::vector<ScopedVariable> found = childrenOf(container, position, 1);
  if (found.empty() || !isNamed(found[0])) {
    found = childrenOf(container, 0, SIZE_MAX);
    const auto named = std::find_if(found.begin(), found.end(), isNamed);
    if (named == found.end()) throw Refusal(fmt::format("there is no variable '{}' here", name));
    position = static_cast<std::size_t>(named - found.begin());
    found.erase(found.begin(), named);
  }
  const std::string text = textIn(arguments, "value");
  if (!found[0].identifier.empty()) {
    run(assignment(found[0].identifier, text), container.scope, Watch::command);
  } else if (container.path.empty() || found[0].isConstant) {
    throw Refusal(fmt::format("'{}' cannot be set", name));
  } else {
    setPart(container, position, found[0].type(), text);
  }
  const ScopedVariable after = childrenOf(container, position, 1).at(0);
  container.path.push_back(position);
  return describe(after, "value", std::move(container));
}

Json Inspector::describeResult(Shown shown, const char* key, const Scope& scope) {
  const auto result = std::make_shared<const ScopedVariable>(ScopedVariable{std::move(shown), {}, {}});
  return describe(*result, key, {Container::result, scope, {0}, result});
}

Json Inspector::evaluate(const Json& arguments) {
  const Scope scope = scopeOf(arguments);
  const Watch::Purpose purpose = textIn(arguments, "context") == "repl" ? Watch::command : Watch::show;
  return describeResult(run(textIn(arguments, "expression"), scope, purpose), "result", scope);
}

Json Inspector::setExpression(const Json& arguments) {
  const Scope scope = scopeOf(arguments);
  const std::string place = textIn(arguments, "expression");
  run(assignment(place, textIn(arguments, "value")), scope, Watch::command);
  return describeResult(run(place, scope, Watch::show), "value", scope);
}

} // namespace pxd::debug
