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
    if (declaration.budget != nullptr) checkBudget(declaration);
    if (declaration.isExported) checkExport(declaration);
  });
  each([&](Symbol& declaration) {
    if (declaration.kind >= Symbol::function && declaration.kind <= Symbol::program) checkRoutine(declaration);
  });
  checkSuspensions();
  checkTriggers();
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
                   : kind == Symbol::event                                    ? meanings.event
                   : declaration.isProperty                                   ? meanings.property
                                                                              : meanings.function;
  if (kind == Symbol::global || &known == &meanings.type) refuseAlias(declaration);
  if (known == nullptr) {
    known = &declaration;
    return;
  }
  declaration.hidden = known;
  if ((kind == Symbol::host || kind == Symbol::event) && known->kind == kind) {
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
  if ((declaration.trigger == Trigger::event || declaration.kind == Symbol::event) && !declaration.damaged)
    eventNames_.push_back({&declaration, declaration.value, detail::EventUse::trigger});
  if (declaration.kind == Symbol::event && !declaration.damaged)
    eventNames_.push_back({&declaration, declaration.value, detail::EventUse::emit});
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
    if (routine.kind == Symbol::event && parameter.value != nullptr)
      error(parameter.value->range, "an event's values have no defaults; remove this");
    if (!parameter.isReference) continue;
    if (routine.kind != Symbol::function && routine.module == nullptr) {
      error(parameter.range, "only a function of the script can take a 'ref'; {}",
            routine.kind == Symbol::host    ? "let the engine return the new value"
            : routine.kind == Symbol::event ? "an event carries copies, so remove it"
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

void Checker::checkBudget(Symbol& program) {
  const std::size_t errors = analysis_.count(Severity::error);
  expect(*program.budget, Type::integer, {"a budget is"});
  const std::optional<double> opcodes = knownValueOf(*program.budget);
  if (opcodes && *opcodes >= 1) {
    program.number = static_cast<std::int32_t>(*opcodes);
  } else if (errors == analysis_.count(Severity::error) && !program.budget->type.isUnknown()) {
    error(program.budget->range, "a budget is a constant number of opcodes, from 1, as in 'budget(5000)'");
  }
}

void Checker::checkExport(Symbol& declaration) {
  bool hasFunction = holdsFunction(declaration.type);
  for (const Symbol& member : declaration.members) hasFunction = hasFunction || holdsFunction(member.type);
  if (hasFunction) {
    error(declaration.name.range,
          "'{}' cannot be exported, because a function value cannot go to another module; use an event instead",
          nameOf(declaration));
  } else if (declaration.kind == Symbol::global && declaration.value != nullptr &&
             !declaration.value->type.isUnknown()) {
    if (std::optional<Literal> literal = constantOf(*declaration.value)) {
      declaration.literal = analysis_.keep(std::move(*literal));
      return;
    }
    error(declaration.value->range,
          "an exported constant must be known when the file is compiled, and have at most {} parts; export a function "
          "that returns it",
          maxFirstValueParts);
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
