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
  for (const Symbol& parameter : routine.members)
    parameters.push_back({parameter.type.type, std::string(names[parameter.name.id])});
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
    for (Symbol* declaration : analysis_.declarations) declare(*declaration);
    for (const Symbol* declaration : analysis_.declarations) {
      if (declaration->kind == Symbol::global) generateGlobal(*declaration);
    }
    for (const Symbol* declaration : analysis_.declarations) {
      if (declaration->body != nullptr) generateRoutine(*declaration);
    }
    generateNamingFunctions();
  } catch (const TooLarge& large) {
    analysis_.report(Severity::error, *current_->file, current_->name.range,
                     fmt::format("'{}' {}", nameOf(*current_), large.what));
  }
  Module& module = builder_.module();
  keepUsedTypes();
  // In the order of their code, as assembly would have them.
  std::stable_sort(module.routines.begin(), module.routines.end(),
                   [](const Routine& a, const Routine& b) { return a.start < b.start; });
  // The classic format has no globals, and needs none for constants whose values stand in the code.
  if (isClassic() &&
      std::all_of(constants_.begin(), constants_.end(), [](const auto& value) { return value.has_value(); }))
    module.globals.clear();
  return std::move(module);
}

/// A shared file of declarations must not make a script depend on enums that it never uses.
void Generator::keepUsedTypes() {
  Module& module = builder_.module();
  const auto forEachType = [&](auto visit) {
    const auto visitSignature = [&](auto& callable) {
      visit(callable.result);
      for (Parameter& parameter : callable.parameters) visit(parameter.type);
    };
    for (Global& global : module.globals) visit(global.type);
    for (Extern& declaration : module.externs) visitSignature(declaration);
    for (Routine& routine : module.routines) {
      visitSignature(routine);
      for (LocalName& local : routine.locals) visit(local.type);
    }
  };
  if (enums_.empty()) return;
  std::vector<bool> isDeclared(enums_.size());
  forEachType([&](Type type) {
    if (analysis_.types.entryOf(type) != nullptr) isDeclared[type.entry()] = true;
  });
  std::vector<Type> kept(enums_.size());
  for (std::size_t i = 0; i < enums_.size(); ++i) {
    if (isDeclared[i] || enums_[i]->isRead || enums_[i]->file == &analysis_.files.front())
      kept[i] = module.types.add(analysis_.types.entries[i]);
  }
  forEachType([&](Type& type) {
    if (analysis_.types.entryOf(type) != nullptr) type = kept[type.entry()].list(type.depth());
  });
}

void Generator::declare(Symbol& declaration) {
  Module& module = builder_.module();
  if (declaration.kind == Symbol::enumeration) {
    enums_.push_back(&declaration);
  } else if (declaration.kind == Symbol::global) {
    declaration.index = static_cast<std::uint32_t>(module.globals.size());
    module.globals.push_back({nameOf(declaration), declaration.type.type, {}, {}, declaration.isConstant});
    constants_.emplace_back();
  } else if (declaration.kind == Symbol::host) {
    // A shared file of declarations must not make every script need every binding.
    const bool isOwn = declaration.file == &analysis_.files.front() && !isClassic();
    if (declaration.hidden != nullptr || (!declaration.isRead && !isOwn)) return;
    declaration.index = static_cast<std::uint32_t>(module.externs.size());
    module.externs.push_back(
        {nameOf(declaration), parametersOf(declaration, analysis_.names), declaration.type.type, declaration.isLatent});
  } else {
    declaration.index = addRoutine(nameOf(declaration), declaration.type.type);
    Routine& routine = module.routines.back();
    routine.isProgram = declaration.kind == Symbol::program;
    routine.parameters = parametersOf(declaration, analysis_.names);
    routine.trigger = declaration.trigger;
    if (declaration.value != nullptr) routine.subject = *declaration.value->stringValue;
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
  slotLimit_ = nextSlot_ = 1;
}

void Generator::finishRoutine(std::uint32_t routine) {
  if (options_.optimize) optimize(code_, analysis_, options_.target);
  writeDrafts(routine);
}

/// A first value that folds to a constant stands in the table. Any other gets a function.
void Generator::generateGlobal(const Symbol& global) {
  if (global.value == nullptr) return;
  beginRoutine(global);
  push(*global.value);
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
  slotLimit_ = nextSlot_;
  lastStatement_ = declaration.kind == Symbol::program ? lastStatementOf(*declaration.body) : nullptr;
  generate(*declaration.body);
  source_ = declaration.body->range.end - 1;
  if (declaration.kind == Symbol::function && declaration.type == Type::none) emitReturn(Type::none);
  finishRoutine(declaration.index);
}

} // namespace pxd::syntax
