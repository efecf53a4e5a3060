// The verifier's checks of a module's tables, and the order of its passes.

#include "verify/region_checker.hpp"
#include "verify/routine_checks.hpp"
#include "verify/type_checks.hpp"

#include <pxd/detail/files.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

namespace pxd {
namespace {

constexpr std::size_t mostProblems = 50;

void require(bool holds, std::optional<std::uint32_t> routine, std::string_view subject, std::string_view complaint) {
  if (!holds) throw Problem{routine, std::nullopt, fmt::format("'{}' {}", subject, complaint)};
}

void checkSignature(const TypeTable& types, const auto& callable, std::optional<std::uint32_t> routine,
                    bool isFunction) {
  require(callable.parameters.size() <= maxOperands, routine, callable.name, "has too many parameters");
  for (const Parameter& parameter : callable.parameters) {
    require(types.holds(parameter.type), routine, callable.name, "has a parameter that is not of a value's type");
    require(isFunction || !parameter.isReference, routine, callable.name,
            "has a ref parameter, which only a function can have");
    require(routine || !parameter.fallback, routine, callable.name,
            "is an extern, and only a routine keeps its defaults");
  }
  require(callable.result.id() == Type().id() || types.holds(callable.result), routine, callable.name,
          "has an unknown result type");
}

void checkCrossesModules(const auto& callable, const Proof& proof) {
  const auto check = [&](Type type) {
    require(!type.needsTable() || !proof.types[type.entry()].holdsFunction, {}, callable.name,
            "takes or gives a function value, which cannot go to another module");
  };
  check(callable.result);
  for (const Parameter& parameter : callable.parameters) check(parameter.type);
}

void checkHeader(Module& module, std::uint32_t index) {
  const Routine& routine = module.routines[index];
  const auto check = [&](bool holds, std::string_view complaint) { require(holds, index, routine.name, complaint); };
  checkSignature(module.types, routine, index, !routine.isProgram && !routine.inferParameters);
  check((routine.isProgram ? module.programs : module.functions).try_emplace(routine.name, index).second,
        "is defined twice; rename one of them");
  check(routine.start <= routine.end && routine.end <= module.code.size(), "lies outside the code");
  check(routine.localLimit <= maxSlot + 1, "has more than 65535 slots");
  check(routine.parameters.empty() || routine.parameters.size() < routine.localLimit,
        "has fewer slots than parameters; raise .limit_locals, or leave it out");
  check(routine.trigger <= Trigger::event, "has an unknown trigger");
  check(routine.isProgram || routine.budget == 0, "is a function, and only programs have budgets");
  check(!routine.isExported || (!routine.isProgram && !routine.inferParameters),
        "cannot be exported; only a function with typed parameters can");
  if (routine.isProgram) {
    check(routine.result == Type::none && !routine.inferParameters, "is a program with a function's signature");
    check(routine.parameters.empty() || routine.trigger == Trigger::never || routine.trigger == Trigger::event,
          "has parameters that its trigger cannot fill; only an event has arguments");
  } else {
    check(routine.trigger == Trigger::never && routine.subject.empty(),
          "is a function, and only programs have triggers");
  }
}

void checkOverlaps(const Module& module) {
  std::vector<const Routine*> byStart;
  for (const Routine& routine : module.routines) {
    if (routine.start != routine.end) byStart.push_back(&routine);
  }
  std::stable_sort(byStart.begin(), byStart.end(),
                   [](const Routine* a, const Routine* b) { return a->start < b->start; });
  for (std::size_t i = 1; i < byStart.size(); ++i) {
    if (byStart[i]->start < byStart[i - 1]->end) {
      throw Problem{std::nullopt, byStart[i]->start,
                    fmt::format("'{}' and '{}' share code", byStart[i - 1]->name, byStart[i]->name)};
    }
  }
}

void checkTables(Module& module, Proof& proof) {
  require(module.code.size() < INT32_MAX, {}, module.origin, "has more than 2 GiB of code");
  proof.types = detail::checkTypes(module);
  module.functions.clear();
  module.functions.reserve(module.routines.size());
  module.programs.clear();
  for (std::uint32_t index = 0; index < module.routines.size(); ++index) checkHeader(module, index);
  checkOverlaps(module);
  detail::checkFirstValues(module, proof.types);
  for (const Routine& routine : module.routines) {
    if (routine.isExported) checkCrossesModules(routine, proof);
  }

  std::unordered_set<std::string_view> names;
  for (const Extern& declaration : module.externs) {
    checkSignature(module.types, declaration, {}, declaration.isImport());
    if (declaration.isImport()) {
      require(declaration.name.starts_with(declaration.module + '.'), {}, declaration.name,
              "is an import, so its name must begin with its module's and a dot");
      checkCrossesModules(declaration, proof);
    }
    require(names.insert(declaration.name).second, {}, declaration.name, "is declared twice");
  }
  names.clear();
  for (const Global& global : module.globals) {
    require(module.types.holds(global.type), {}, global.name, "has an unknown type");
    require(names.insert(global.name).second, {}, global.name, "is declared twice");
    require(!global.value || (typeOf(*global.value) == global.type.erased() && global.initializer.empty()), {},
            global.name, "has a first value of another type");
    require(global.initializer.empty() || module.functions.contains(global.initializer), {}, global.name,
            "takes its first value from a function that does not exist");
  }
  for (std::size_t i = 0; i < module.lines.size(); ++i) {
    const LineEntry& entry = module.lines[i];
    const bool ordered = i == 0 || module.lines[i - 1].offset < entry.offset;
    require(ordered && entry.file < module.sources.size() && entry.line > 0, {}, module.origin,
            "has a damaged line table");
  }
}

void checkInitializers(const Module& module, const Proof& proof) {
  for (const Global& global : module.globals) {
    if (global.initializer.empty()) continue;
    const std::uint32_t index = module.functions.at(global.initializer);
    const Routine& function = module.routines[index];
    require(function.parameters.empty() && function.result.erased() == global.type.erased(), index, function.name,
            fmt::format("gives '{}' its first value, so it must take nothing and return {}", global.name,
                        module.types.describe(global.type)));
    require(!proof.routines[index].canSuspend, index, function.name,
            "gives a global its first value, so it must not sleep or wait");
  }
}

std::vector<Problem> prove(Module& module, Proof& proof) {
  std::vector<Problem> problems;
  const auto attempt = [&](auto check) {
    try {
      check();
    } catch (Problem& problem) {
      problems.push_back(std::move(problem));
    }
  };
  attempt([&] { checkTables(module, proof); });
  if (!problems.empty()) return problems;

  proof.routines.resize(module.routines.size());
  proof.stacks.reset(module.code.size());
  proof.targets.resize(module.code.size());
  proof.callees.assign(module.constants.size(), UINT32_MAX);
  detail::OperandChecker operands(module, proof);
  detail::StackChecker stacks(module, proof);
  for (std::uint32_t index = 0; index < module.routines.size() && problems.size() < mostProblems; ++index) {
    attempt([&] {
      operands.check(index);
      stacks.check(index);
    });
    std::uint32_t& stackLimit = module.routines[index].stackLimit;
    if (stackLimit == Routine::automatic) stackLimit = proof.routines[index].maxDepth;
  }
  if (problems.size() == mostProblems)
    problems.back().message += fmt::format(" (that makes {}; any more are not shown)", mostProblems);
  if (!problems.empty()) return problems;
  stacks.finish();
  for (std::uint32_t index = 0; index < module.routines.size() && problems.size() < mostProblems; ++index) {
    if (proof.routines[index].hasRegions) attempt([&] { detail::checkRegions(module, proof, index); });
  }
  attempt([&] { checkInitializers(module, proof); });
  return problems;
}

Error explain(const Module& module, const Problem& problem) {
  std::string cause = problem.message;
  if (problem.routine && problem.offset)
    cause = fmt::format("in '{}': {}", module.routines[*problem.routine].name, cause);
  if (!module.codePosition) return detail::fileError(module.origin, cause);
  if (problem.offset) return detail::fileError(module.origin, *module.codePosition + *problem.offset, cause);
  return detail::fileError(module.origin, problem.routine ? module.routines[*problem.routine].headerPosition : 0,
                           cause);
}

} // namespace

Result<VerifiedModule> verify(Module module, std::vector<Problem>* problems) {
  Proof proof;
  std::vector<Problem> found = prove(module, proof);
  if (found.empty()) {
    return VerifiedModule(
        std::make_shared<const VerifiedModule::Data>(VerifiedModule::Data{std::move(module), std::move(proof)}));
  }
  Error error = explain(module, found.front());
  if (problems != nullptr) *problems = std::move(found);
  return error;
}

} // namespace pxd
