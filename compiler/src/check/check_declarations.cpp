// The order of the checker's passes, and what it checks of a file as a whole.

#include "check/checker.hpp"

namespace pxd::syntax {
namespace {

bool haveSameSignature(const Symbol& a, const Symbol& b) {
  const Symbol* other = b.members.first;
  for (const Symbol& parameter : a.members) {
    if (other == nullptr || other->type != parameter.type) return false;
    other = other->next;
  }
  return other == nullptr && a.type == b.type && a.isLatent == b.isLatent && a.isConstant == b.isConstant;
}

/// The rule by which an event's arguments fill a program's parameters at run time.
bool fills(List<Expression> arguments, List<Symbol> parameters) {
  const Expression* argument = arguments.first;
  for (const Symbol& parameter : parameters) {
    if (argument == nullptr) return false;
    const Type given = argument->type.type.erased();
    const bool widens = given == Type::integer && parameter.type == Type::real;
    if (given != parameter.type.type.erased() && !widens && !argument->type.isUnknown() && !parameter.type.isUnknown())
      return false;
    argument = argument->next;
  }
  return true;
}

} // namespace

void Checker::checkAll() {
  const auto each = [&](auto visit) {
    for (Symbol* declaration : analysis_.declarations) {
      enter(*declaration);
      visit(*declaration);
    }
  };
  each([&](Symbol& declaration) {
    if (declaration.kind == Symbol::enumeration) checkEnum(declaration);
  });
  const auto eachStruct = [&](auto visit) {
    each([&](Symbol& declaration) {
      if (declaration.kind == Symbol::structure) visit(declaration);
    });
  };
  eachStruct([&](Symbol& structure) { declareStruct(structure); });
  earlyKeys_.emplace();
  eachStruct([&](Symbol& structure) { checkFields(structure); });
  eachStruct([&](Symbol& structure) { checkContainment(structure, 1); });
  for (const std::vector<KeyUse> keys = std::move(*earlyKeys_); const KeyUse& key : keys) {
    enter(*key.declaration);
    checkKey(key.type, key.range);
  }
  earlyKeys_.reset();
  each([&](Symbol& declaration) {
    if (declaration.kind != Symbol::enumeration && declaration.kind != Symbol::structure) checkHead(declaration);
  });
  const Symbol* previous = nullptr;
  each([&](Symbol& declaration) {
    if (declaration.kind != Symbol::global) return;
    checkFirstValue(declaration, std::exchange(previous, &declaration));
    declaration.hasValue = true;
  });
  eachStruct([&](Symbol& structure) {
    for (const Symbol& field : structure.members) {
      muted_ = field.damaged;
      if (field.value != nullptr && !field.value->isChecked)
        expect(*field.value, field.type, {"'{}' holds", nameOf(field)});
    }
  });
  each([&](Symbol& declaration) {
    if (declaration.kind != Symbol::enumeration) checkDefaults(declaration);
  });
  each([&](Symbol& declaration) {
    if (declaration.kind >= Symbol::function && declaration.kind <= Symbol::program) checkRoutine(declaration);
  });
  checkSuspensions();
  checkEmits();
  checkEventNames();
  decideDecrements();
}

void Checker::enter(Symbol& declaration) {
  current_ = &declaration;
  muted_ = declaration.damaged;
}

void Checker::declare(Symbol& declaration) {
  if (declaration.name.id == 0) return;
  Meanings& meanings = meanings_[declaration.name.id];
  const Symbol::Kind kind = declaration.kind;
  Symbol*& known = kind == Symbol::global                                     ? meanings.variable
                   : kind == Symbol::program                                  ? meanings.program
                   : kind == Symbol::enumeration || kind == Symbol::structure ? meanings.type
                   : declaration.isProperty                                   ? meanings.property
                                                                              : meanings.function;
  if (known == nullptr) {
    known = &declaration;
    return;
  }
  declaration.hidden = known;
  if (kind == Symbol::host && known->kind == Symbol::host) {
    if (haveSameSignature(declaration, *known) || known->damaged || !wants(Severity::error)) return;
    error(declaration.name.range, "{} declares this as '{}'; make the two agree", whereDeclared(*known),
          analysis_.signatureOf(*known));
    return;
  }
  error(declaration.name.range, "'{}' is already defined, on {}; rename one of them", nameOf(declaration),
        whereDeclared(*known));
}

void Checker::checkEnum(Symbol& enumeration) {
  declare(enumeration);
  const bool isNew = enumeration.name.id != 0 && enumeration.hidden == nullptr;
  TypeTable& types = analysis_.types;
  if (isNew && types.entries.size() == Type::maxEntries) {
    enumeration.type = error(enumeration.name.range, "a file and its imports can have {} enums", Type::maxEntries);
    return;
  }
  enumeration.type = isNew ? types.add({TypeKind::enumeration, std::string(nameOf(enumeration))})
                     : enumeration.hidden != nullptr ? enumeration.hidden->type
                                                     : Type::integer;
  if (isNew) analysis_.declaredTypes.push_back(&enumeration);
  std::int64_t next = 0;
  for (Symbol& member : enumeration.members) {
    if (member.name.id != 0 && !members_.emplace(memberKey(enumeration.name.id, member.name.id), &member).second &&
        enumeration.hidden == nullptr)
      error(member.name.range, "'{}' is in this enum twice; remove one", nameOf(member));
    if (member.value != nullptr && member.value->kind != Expression::integer) {
      error(member.value->range, "a member's value must be a whole number, such as 4 or 0x10");
    } else if (member.value != nullptr) {
      next = member.value->intValue;
    } else if (next > INT32_MAX) {
      error(member.name.range, "'{}' would come after the largest int; give it a value", nameOf(member));
    }
    member.type = enumeration.type;
    member.owner = &enumeration;
    member.number = static_cast<std::int32_t>(next++);
    if (isNew) types.entries.back().members.push_back({std::string(nameOf(member)), member.number});
  }
}

void Checker::checkHead(Symbol& declaration) {
  const bool infers = declaration.kind == Symbol::global && isInferred(declaration);
  declaration.type = infers ? SourceType::unknown() : resolve(declaration);
  checkParameters(declaration);
  if (declaration.isProperty) checkProperty(declaration);
  declare(declaration);
  if (declaration.trigger == Trigger::event && !declaration.damaged)
    eventNames_.push_back({&declaration, declaration.value, detail::EventUse::trigger});
  if (declaration.members.size() > maxOperands)
    error(declaration.name.range, "'{}' has more than {} parameters; pass a list", nameOf(declaration), maxOperands);
  if (!declaration.members.empty() && declaration.trigger != Trigger::never && declaration.trigger != Trigger::event) {
    error(
        declaration.members[0].range,
        "this trigger has no values to fill parameters with; remove them, or use trigger_on(\"event\"), or no trigger");
  }
}

void Checker::checkParameters(Symbol& routine) {
  const auto refuseFunction = [&](const Symbol& symbol) {
    if (routine.kind == Symbol::host && holdsFunction(symbol.type))
      error(symbol.written.base.range, "a function value cannot pass between a script and the engine; use an event, or "
                                       "a function's name as a string");
  };
  refuseFunction(routine);
  std::uint16_t position = 0;
  for (Symbol& parameter : routine.members) {
    parameter.type = resolve(parameter);
    parameter.position = position++;
    parameter.owner = &routine;
    refuseFunction(parameter);
    if (!parameter.isReference) continue;
    if (routine.kind != Symbol::function) {
      error(parameter.range, "only a function of the script can take a 'ref'; {}",
            routine.kind == Symbol::host ? "let the engine return the new value"
                                         : "a program gets copies, so remove it");
      parameter.isReference = false;
    } else if (parameter.value != nullptr || parameter.isConstant) {
      error(parameter.range,
            "a 'ref' parameter is the caller's variable, so it can have no default, and cannot be const");
    }
  }
}

void Checker::checkProperty(const Symbol& property) {
  if (property.members.size() != 1 || property.isLatent || property.members[0].value != nullptr)
    error(property.name.range,
          "a property takes just the thing that has it, as in 'extern property int {}(entity who);'", nameOf(property));
}

/// The names of `int a, b = 3` share one value, which is checked once.
void Checker::checkFirstValue(Symbol& variable, const Symbol* previous) {
  if (variable.kind != Symbol::parameter && variable.kind != Symbol::field && isInferred(variable)) {
    current_->file->isClassic = false;
    if (variable.value == nullptr) {
      variable.type =
          error(variable.name.range, "'var' takes its type from a first value; give '{}' one, or write its type",
                nameOf(variable));
      return;
    }
    variable.value->mayNameFunction = true;
    variable.type = checkValue(*variable.value);
  }
  if (variable.value == nullptr) {
    // Classic lets a local constant be zero.
    if (variable.isConstant && variable.kind == Symbol::global)
      error(variable.name.range, "the constant '{0}' needs a value, as in '{0} = 1'", nameOf(variable));
  } else if (previous == nullptr || previous->value != variable.value) {
    if (variable.kind != Symbol::field) expect(*variable.value, variable.type, {"'{}' holds", nameOf(variable)});
    warnOfSharedValue(variable);
    if (variable.isConstant) noteConstant(variable);
  }
}

void Checker::checkRoutine(Symbol& routine) {
  depth_ = -1;
  routine_ = &routine;
  const std::size_t scope = openScope();
  for (Symbol& parameter : routine.members) {
    parameter.isCopy = !parameter.isReference && (parameter.type.type.isContainer() || parameter.type.isVector());
    declareLocal(parameter);
  }
  muted_ = false;
  const bool reachesEnd = routine.body != nullptr && checkBlock(*routine.body);
  closeScope(scope);
  routine_ = nullptr;
  checkEnd(routine, reachesEnd);
}

void Checker::checkEnd(Symbol& routine, bool reachesEnd) {
  if (!reachesEnd || routine.bodyDamaged) return;
  if (routine.type != Type::none && !routine.type.isUnknown()) {
    const std::uint32_t end = routine.body->range.end;
    error({end - 1, end}, "{} can get here without returning {}; add a 'return'",
          routine.kind == Symbol::lambda ? "this lambda" : fmt::format("'{}'", nameOf(routine)),
          describe(routine.type));
  }
  const Statement* last = routine.kind == Symbol::program ? lastStatementOf(*routine.body) : nullptr;
  if (last != nullptr && last->kind == Statement::sleep)
    warn(last->range,
         "a program ends at once when a sleep is its last statement; to make it wait, add 'return;' after this");
}

/// It is not known who will call a lambda, so what happens in one counts for nobody.
void Checker::noteEdge(const Symbol* callee, Range range, bool parks) {
  if (routine_ == nullptr || routine_->kind != Symbol::lambda) edges_.push_back({current_, callee, range, parks});
}

std::unordered_set<const Symbol*> Checker::routinesThatSuspend(bool onlyParking) const {
  std::unordered_set<const Symbol*> found;
  std::vector<const Symbol*> pending;
  const auto add = [&](const Symbol* routine) {
    if (found.insert(routine).second) pending.push_back(routine);
  };
  for (const Edge& edge : edges_) {
    if (edge.callee == nullptr && (edge.parks || !onlyParking)) add(edge.routine);
  }
  if (pending.empty()) return found;
  std::unordered_multimap<const Symbol*, const Symbol*> callers;
  for (const Edge& edge : edges_) {
    if (edge.callee != nullptr) callers.emplace(edge.callee, edge.routine);
  }
  while (!pending.empty()) {
    auto [caller, end] = callers.equal_range(pending.back());
    pending.pop_back();
    for (; caller != end; ++caller) add(caller->second);
  }
  return found;
}

void Checker::checkSuspensions() {
  const auto parking = routinesThatSuspend(true);
  // The edges of the globals come first.
  const bool globalsCall = !edges_.empty() && edges_.front().routine->kind == Symbol::global;
  const auto suspending = globalsCall ? routinesThatSuspend(false) : std::unordered_set<const Symbol*>();
  for (const Edge& edge : edges_) {
    enter(*edge.routine);
    if (edge.routine->kind == Symbol::global && (edge.callee == nullptr || suspending.contains(edge.callee))) {
      error(edge.range,
            "a global gets its first value while the file loads, so this must not sleep or wait; set '{}' in a program",
            nameOf(*edge.routine));
    } else if (edge.routine->trigger == Trigger::init && (edge.parks || parking.contains(edge.callee)) &&
               wants(Severity::warning)) {
      const Statement* last = lastStatementOf(*edge.routine->body);
      if (edge.parks && last != nullptr && last->range.begin == edge.range.begin) continue;
      warn(edge.range,
           "{} until the program is triggered again, and trigger_on_init happens only once; use sleep(ms) or "
           "wait(\"event\")",
           edge.parks ? "this sleeps" : "this function can sleep");
    }
  }
}

void Checker::checkEmits() {
  if (emits_.empty()) return;
  // Listeners of one event nearly always agree, so the first that has parameters speaks for them.
  std::unordered_map<std::string_view, const Symbol*> listeners;
  for (const Symbol* program : analysis_.declarations) {
    if (program->trigger == Trigger::event && !program->damaged && !program->members.empty())
      listeners.emplace(*program->value->stringValue, program);
  }
  for (const auto [routine, emit] : emits_) {
    const auto listener = listeners.find(*emit->operands[0].stringValue);
    enter(*routine);
    if (listener == listeners.end() || !wants(Severity::warning) ||
        fills(emit->operands.rest(), listener->second->members))
      continue;
    warn(emit->range, "these values do not fit '{}', which listens for this event",
         analysis_.signatureOf(*listener->second));
  }
}

void Checker::decideDecrements() {
  for (const auto [routine, change] : decrements_) {
    enter(*routine);
    change->inert = routine->file->isClassic;
    if (change->inert) {
      warn(change->name.range,
           "in a classic file, '--' is two minus signs and changes nothing; to count down, write '{0} -= 1'",
           analysis_.names[change->operands[0].name.id]);
    } else {
      checkPlace(change->operands[0]);
    }
  }
}

} // namespace pxd::syntax
