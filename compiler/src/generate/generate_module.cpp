// The module's tables, and the order in which its routines are made.

#include "generate/generator.hpp"
#include "optimize/optimizer.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace pxd::syntax {
namespace {

std::vector<Parameter> parametersOf(const Symbol& routine, const Names& names) {
  std::vector<Parameter> parameters;
  parameters.reserve(routine.members.size());
  for (const List<Symbol> list : {routine.members, routine.captures}) {
    for (const Symbol& parameter : list)
      parameters.push_back({parameter.type.type, std::string(names[parameter.name.id]), parameter.isReference});
  }
  return parameters;
}

Constant valueOf(const Draft& constant) {
  if (constant.opcode == Opcode::ldcInt) return constant.amount;
  return constant.opcode == Opcode::ldcFloat ? Constant(constant.real) : Constant(*constant.text);
}

} // namespace

/// `int a, b, c = ...` repeats its value for each name, so the code has to be kept in proportion to the source.
Generator::Generator(Analysis& analysis, const CompileOptions& options)
    : analysis_(analysis), options_(options), draftsLeft_(std::size_t{1} << 20) {
  for (const SourceFile& file : analysis.files) draftsLeft_ += 16 * file.source.text().size();
  draftsLeft_ = std::min(draftsLeft_, std::size_t{1} << 25);
}

Module Generator::generate() {
  try {
    keepDeclaredTypes();
    std::erase_if(analysis_.declarations, [](const Symbol* each) {
      return each->kind == Symbol::event || (each->kind == Symbol::global && each->module != nullptr && !each->isRead);
    });
    for (Symbol* declaration : analysis_.declarations) declare(*declaration);
    demandModules();
    std::erase_if(analysis_.lambdas, [](const Symbol* lambda) { return lambda->isInlined; });
    for (Symbol* lambda : analysis_.lambdas) declare(*lambda);
    for (const Symbol* declaration : analysis_.declarations) {
      if (declaration->kind == Symbol::global) generateGlobal(*declaration);
    }
    for (const Symbol* declaration : analysis_.declarations) {
      if (declaration->body != nullptr) generateRoutine(*declaration);
    }
    for (const Symbol* lambda : analysis_.lambdas) generateRoutine(*lambda);
    generateWrappers();
    generateNamingFunctions();
  } catch (const TooLarge& large) {
    analysis_.report(Severity::error, *current_->file, current_->name.range,
                     fmt::format("'{}' {}", analysis_.routineNameOf(*current_), large.what));
  }
  Module& module = builder_.module();
  finishTypes();
  if (!analysis_.modules.empty()) shortenTypeNames();
  // In the order of their code, as assembly would have them.
  std::stable_sort(module.routines.begin(), module.routines.end(),
                   [](const Routine& a, const Routine& b) { return a.start < b.start; });
  // The classic format has no globals, and needs none for constants whose values stand in the code.
  if (isClassic() &&
      std::all_of(constants_.begin(), constants_.end(), [](const auto& value) { return value.has_value(); }))
    module.globals.clear();
  return std::move(module);
}

void Generator::declare(Symbol& declaration) {
  Module& module = builder_.module();
  if (declaration.kind == Symbol::global) {
    declaration.index = static_cast<std::uint32_t>(module.globals.size());
    module.globals.push_back({nameOf(declaration), declaration.type.type, {}, {}, declaration.isConstant});
    constants_.emplace_back();
  } else if (declaration.kind == Symbol::host) {
    declareExtern(declaration);
  } else if (declaration.kind != Symbol::enumeration && declaration.kind != Symbol::structure) {
    declaration.index = addRoutine(analysis_.routineNameOf(declaration), declaration.type.type);
    Routine& routine = module.routines.back();
    routine.isProgram = declaration.kind == Symbol::program;
    routine.parameters = parametersOf(declaration, analysis_.names);
    for (const Symbol& parameter : declaration.members) {
      if (parameter.literal != nullptr && !isClassic())
        routine.parameters[parameter.position].fallback = *parameter.literal;
    }
    routine.trigger = declaration.trigger;
    routine.isExported = declaration.isExported;
    if (declaration.budget != nullptr) routine.budget = static_cast<std::uint32_t>(declaration.number);
    if (!routine.isProgram) functions_.emplace(routine.name, declaration.index);
    if (routine.isProgram && declaration.value != nullptr) routine.subject = *declaration.value->stringValue;
  }
}

/// A shared file of declarations must not make every script need every binding. A property's setter follows its getter.
void Generator::declareExtern(Symbol& declaration) {
  std::vector<Extern>& externs = builder_.module().externs;
  const bool isOwn = declaration.file == &analysis_.files.front() && !isClassic();
  if (declaration.hidden != nullptr || (!declaration.isRead && !isOwn)) return;
  declaration.index = static_cast<std::uint32_t>(externs.size());
  const std::string name = (declaration.isProperty ? "." : "") + nameOf(declaration);
  std::vector<Parameter> parameters = parametersOf(declaration, analysis_.names);
  externs.push_back({name, parameters, declaration.type.type, declaration.isLatent});
  if (declaration.module != nullptr) externs.back().module = *declaration.module;
  if (!declaration.isProperty || declaration.isConstant || (!declaration.isChanged && !isOwn)) return;
  parameters.push_back({declaration.type.type, "value"});
  externs.push_back({name + '=', std::move(parameters), Type::none});
}

/// A module of which no function is called must be loaded all the same. An import with no name says so.
void Generator::demandModules() {
  std::vector<Extern>& externs = builder_.module().externs;
  std::unordered_set<std::string> called;
  for (const Extern& each : externs) called.insert(each.module);
  for (const UsedModule& module : analysis_.modules) {
    if (!called.contains(module.name)) externs.push_back({module.name + '.', {}, Type::none, false, module.name});
  }
}

std::uint32_t Generator::addRoutine(std::string name, Type result) {
  Routine& routine = builder_.module().routines.emplace_back();
  routine.name = std::move(name);
  routine.result = result;
  nameConstants_.push_back(0);
  return static_cast<std::uint32_t>(nameConstants_.size() - 1);
}

void Generator::beginRoutine(const Symbol& declaration) {
  current_ = &declaration;
  code_.drafts.clear();
  code_.labels = 0;
  names_.clear();
  source_ = declaration.name.range.begin;
  slotFloor_ = slotLimit_ = nextSlot_ = 1;
}

void Generator::finishRoutine(std::uint32_t routine) {
  if (options_.optimize) optimize(code_, analysis_, options_.target);
  writeDrafts(routine);
}

/// A first value that folds to a constant stands in the table. Any other gets a function.
void Generator::generateGlobal(const Symbol& global) {
  if (global.value == nullptr && !global.type.isStruct()) return;
  beginRoutine(global);
  global.value != nullptr ? push(*global.value) : emitFirstValue(global.type.type);
  optimize(code_, analysis_, options_.target);
  Global& entry = builder_.module().globals[global.index];
  if (code_.drafts.size() == 1 && code_.drafts[0].isConstant()) {
    entry.value = valueOf(code_.drafts[0]);
    if (global.isConstant && (code_.drafts[0].isSmallConstant() || isClassic()))
      constants_[global.index] = code_.drafts[0];
    return;
  }
  emitReturn(global.type.type);
  entry.initializer = fmt::format("(first value of {})", entry.name);
  writeDrafts(addRoutine(entry.initializer, global.type.type));
}

void Generator::generateRoutine(const Symbol& declaration) {
  beginRoutine(declaration);
  for (Symbol& parameter : declaration.members) parameter.index = nextSlot_++;
  for (Symbol& capture : declaration.captures) capture.index = nextSlot_++;
  slotLimit_ = nextSlot_;
  lastStatement_ = declaration.kind == Symbol::program ? lastStatementOf(*declaration.body) : nullptr;
  const Type result = declaration.type.type;
  if (declaration.body == nullptr) {
    source_ = declaration.value->range.begin;
    result == Type::none ? perform(*declaration.value) : push(*declaration.value);
    emitReturn(result);
  } else {
    generate(*declaration.body);
    source_ = declaration.body->range.end - 1;
    if (declaration.fallsOff && result != Type::none) emitFirstValue(result);
    if (declaration.kind != Symbol::program && (result == Type::none || declaration.fallsOff)) emitReturn(result);
  }
  finishRoutine(declaration.index);
}

} // namespace pxd::syntax
