// Calls of the script's and the engine's functions, spawns, and the making of structs. All take arguments alike.

#include "check/checker.hpp"
#include "other_languages.hpp"

namespace pxd::syntax {
namespace {

/// Whether two places are sure to have no part in common.
bool areApart(const Expression& one, const Expression& other) {
  if (rootOf(one).symbol != rootOf(other).symbol) return true;
  const std::vector<const Expression*> first = stepsOf(one);
  const std::vector<const Expression*> second = stepsOf(other);
  for (std::size_t i = 0; i < std::min(first.size(), second.size()); ++i) {
    if (first[i]->kind == Expression::field) {
      if (first[i]->symbol != second[i]->symbol) return true;
      continue;
    }
    const Expression& a = first[i]->operands[1];
    const Expression& b = second[i]->operands[1];
    if (a.kind != b.kind) continue;
    if (a.kind == Expression::integer && a.intValue != b.intValue) return true;
    if (a.kind == Expression::string && *a.stringValue != *b.stringValue) return true;
    if (a.kind == Expression::member && a.symbol != nullptr && b.symbol != nullptr &&
        a.symbol->number != b.symbol->number)
      return true;
  }
  return false;
}

} // namespace

std::vector<const Expression*> stepsOf(const Expression& place) {
  std::vector<const Expression*> steps;
  for (const Expression* step = &place; isStep(*step); step = step->operands.first) steps.push_back(step);
  std::reverse(steps.begin(), steps.end());
  return steps;
}

SourceType Checker::checkCall(Expression& call) {
  const bool spawns = call.kind == Expression::spawn;
  if (!spawns && becomeInvoke(call)) return checkInvoke(call);
  if (call.isMethod && call.operands[0].type.isUnknown()) return passOver(call);
  const Meanings& meanings = meanings_[call.name.id];
  const auto kind = spawns ? &Meanings::program : &Meanings::function;
  call.symbol = meanings.*kind;
  // What the parser passed over may have been a function that hides any other meaning.
  if (call.symbol == nullptr && !spawns && !meanings.skipped) {
    if (meanings.type != nullptr && meanings.type->kind == Symbol::structure)
      return checkConstruction(call, *meanings.type);
    for (Symbol* vector : analysis_.vectors) {
      if (vector->name.id == call.name.id) return checkConstruction(call, *vector);
    }
    call.builtin = Names::builtinOf(call.name.id);
    if (call.builtin != Builtin::none) return checkBuiltin(call);
  }
  if (call.symbol == nullptr) {
    const Symbol* holder = call.isMethod ? analysis_.structOf(call.operands[0].type) : nullptr;
    if (const Symbol* field = holder != nullptr ? findMember(*holder, call.name.id) : nullptr) {
      if (!field->type.isUnknown())
        error(call.name.range, "the field '{}' is {}, not a function; leave out the '()'", nameOf(*field),
              describe(field->type));
    } else if (call.isMethod && call.operands[0].type.isMap() &&
               builtinForForeign(analysis_.names[call.name.id]) == "push") {
      error(call.name.range, "a key is added by assigning to it, as in '{}[key] = value'", excerpt(call.operands[0]));
    } else {
      reportUnknown(call.name, kind, spawns ? "" : "; if the engine gives it, declare it with 'extern'");
    }
    return passOver(call);
  }
  Symbol& callee = *call.symbol;
  callee.isRead = true;
  if (callee.kind == Symbol::function) noteCall(callee, call.range);
  if (callee.kind == Symbol::function || callee.isLatent) noteEdge(callee.isLatent ? nullptr : &callee, call.range);
  checkArguments(call, callee);
  return spawns ? Type::task : callee.type;
}

/// `f(x)` calls a variable, and `a.f(x)` a field, if that holds a function.
bool Checker::becomeInvoke(Expression& call) {
  const Meanings& meanings = meanings_[call.name.id];
  const Symbol* holder = nullptr;
  if (call.isMethod) {
    current_->file->isClassic = false;
    holder = analysis_.structOf(checkValue(call.operands[0]));
  }
  const Symbol* field = holder != nullptr ? findMember(*holder, call.name.id) : nullptr;
  const bool callsField = field != nullptr && field->type.isFunction();
  const Symbol* variable = meanings.variable;
  const bool hasOtherMeaning = meanings.function != nullptr || Names::builtinOf(call.name.id) != Builtin::none;
  const bool callsVariable = variable != nullptr &&
                             (variable->type.isFunction() || (variable->type.isUnknown() && !hasOtherMeaning)) &&
                             (variable->kind != Symbol::global || meanings.function == nullptr);
  if (!callsField && !callsVariable) return false;
  auto& function = analysis_.make<Expression>();
  function.kind = callsField ? Expression::member : Expression::variable;
  function.name = call.name;
  function.range = {callsField ? call.operands[0].range.begin : call.name.range.begin, call.name.range.end};
  function.next = call.operands.first;
  if (callsField) {
    function.operands.first = call.operands.first;
    function.next = std::exchange(call.operands[0].next, nullptr);
  }
  call.kind = Expression::invoke;
  call.name = {};
  call.operands.first = &function;
  return true;
}

SourceType Checker::checkConstruction(Expression& call, Symbol& structure) {
  current_->file->isClassic = false;
  call.kind = Expression::construct;
  call.symbol = &structure;
  structure.isRead = true;
  const std::size_t given = call.operands.size();
  if (structure.type.isVector() && given > 0 && given != structure.type.type.width() &&
      call.operands[given - 1].label == nullptr) {
    error(call.range, "{} has {} parts, not {}; write '{}'", describe(structure.type), structure.type.type.width(),
          given, structure.type.type.width() == 2 ? "vec2(x, y)" : "vec3(x, y, z)");
    return passOver(call);
  }
  checkArguments(call, structure);
  return call.kind == Expression::construct ? structure.type : SourceType::unknown();
}

SourceType Checker::passOver(Expression& call) {
  for (Expression& argument : call.operands) check(argument, SourceType::unknown());
  return SourceType::unknown();
}

bool Checker::refuseLabels(const Expression& call, std::string_view callee) {
  for (const Expression& argument : call.operands) {
    if (argument.label == nullptr && !argument.saysRef) continue;
    error(argument.label != nullptr ? argument.label->range : argument.range, "{} takes {}", callee,
          argument.label != nullptr ? "its values only in their order; leave out the name" : "no 'ref'; leave it out");
    return true;
  }
  return false;
}

/// Gives each argument its position. Gives false if that cannot be done, or if one is missing.
bool Checker::placeArguments(Expression& call, const Symbol& callee, const std::vector<const Symbol*>& parameters) {
  const bool isStruct = callee.kind == Symbol::structure;
  const auto signature = [&] { return isStruct ? "" : fmt::format("; it is '{}'", analysis_.signatureOf(callee)); };
  const auto miscount = [&] {
    if (wants(Severity::error))
      error(call.range, "'{}' takes {}, not {}{}", nameOf(callee), detail::plural(parameters.size(), "value"),
            call.operands.size(), signature());
    return false;
  };
  std::vector<bool> isGiven(parameters.size());
  std::unordered_map<NameId, std::size_t> positions;
  std::size_t next = 0;
  for (Expression& argument : call.operands) {
    std::size_t position = next++;
    if (argument.kind == Expression::assignment && argument.op == Word::assign &&
        argument.operands[0].kind == Expression::variable) {
      const NameId name = argument.operands[0].name.id;
      const auto isNamed = [&](const Symbol* each) { return each->name.id == name; };
      if (meanings_[name].variable == nullptr && std::any_of(parameters.begin(), parameters.end(), isNamed)) {
        error(argument.range, "a value is named with a colon, as in '{}: {}'", analysis_.names[name],
              excerpt(argument.operands[1]));
        meanings_[name].excusedIn = current_;
        return false;
      }
    }
    if (argument.label != nullptr) {
      for (std::size_t i = positions.empty() ? 0 : parameters.size(); i < parameters.size(); ++i)
        positions.emplace(parameters[i]->name.id, i);
      const auto found = positions.find(argument.label->id);
      if (found == positions.end()) {
        error(argument.label->range, "'{}' has no {} '{}'{}", nameOf(callee), isStruct ? "field" : "parameter",
              analysis_.names[argument.label->id], suggestMember(callee, *argument.label));
        return false;
      }
      position = found->second;
    } else if (!positions.empty()) {
      error(argument.range, "this comes after a value with a name, so it needs a name too");
      return false;
    }
    if (position >= parameters.size()) return miscount();
    if (isGiven[position]) {
      error(argument.label->range, "'{}' has been given already; remove one", nameOf(*parameters[position]));
      return false;
    }
    isGiven[position] = true;
    argument.position = static_cast<std::uint16_t>(position);
  }
  const bool hasDefaults =
      std::any_of(parameters.begin(), parameters.end(), [](const Symbol* each) { return each->value != nullptr; });
  for (std::size_t i = 0; i < parameters.size() && !isStruct; ++i) {
    if (isGiven[i] || parameters[i]->value != nullptr) continue;
    if (positions.empty() && !hasDefaults) return miscount();
    if (wants(Severity::error))
      error(call.range, "'{}' needs a value for '{}'{}", nameOf(callee), nameOf(*parameters[i]), signature());
    return false;
  }
  return true;
}

void Checker::checkArguments(Expression& call, const Symbol& callee) {
  std::vector<const Symbol*> parameters;
  for (const Symbol& parameter : callee.members) {
    if (parameters.size() <= maxOperands) parameters.push_back(&parameter);
  }
  if (callee.damaged || !placeArguments(call, callee, parameters)) {
    passOver(call);
    if (call.kind == Expression::construct) call.kind = Expression::call;
    return;
  }
  for (Expression& argument : call.operands) {
    const Symbol& parameter = *parameters[argument.position];
    if (parameter.isReference) {
      checkReference(call, argument, parameter);
      continue;
    }
    if (std::exchange(argument.saysRef, false))
      error(argument.range, "'{}' is no 'ref' parameter; leave that word out", nameOf(parameter));
    expect(argument, parameter.type,
           {parameter.kind == Symbol::field ? "the field '{}' holds" : "the parameter '{}' takes", nameOf(parameter)});
  }
}

/// The value goes into the function, and comes back when that returns. Meanwhile nobody else may change the place.
void Checker::checkReference(Expression& call, Expression& argument, const Symbol& parameter) {
  argument.saysRef = false;
  call.changesLocals = true;
  const SourceType type = checkValue(argument, parameter.type);
  if (type.isUnknown() || parameter.type.isUnknown()) return;
  const Expression& root = rootOf(argument);
  if (type != parameter.type) {
    error(argument.range, "the parameter '{}' is a 'ref' to {}, but this is {}", nameOf(parameter),
          describe(parameter.type), describe(type));
  } else if (root.kind != Expression::variable) {
    error(argument.range, "the parameter '{}' is a 'ref', so it takes a variable, or an item or a field of one",
          nameOf(parameter));
  } else if (root.symbol->kind == Symbol::global && !root.symbol->isConstant) {
    error(argument.range,
          "a global cannot be passed by 'ref', since another script may change '{}' meanwhile; let the function change "
          "the global itself, or pass a local copy and assign that back",
          nameOf(*root.symbol));
  } else if (checkPlace(argument)) {
    for (const Expression* earlier = call.operands.first; earlier != &argument; earlier = earlier->next) {
      if (!earlier->saysRef || areApart(*earlier, argument)) continue;
      error(argument.range,
            "this may be the same as '{}', and then one change would be lost; pass a copy of one, and assign that back",
            excerpt(*earlier));
      return;
    }
    argument.saysRef = true;
    changes_.back().callee = call.symbol;
    changes_.back().mayBeCancelled = root.symbol->number <= cancelledDepth_ && routine_ == current_;
  }
}

} // namespace pxd::syntax
