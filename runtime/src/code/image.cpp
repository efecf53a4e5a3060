#include "code/image.hpp"

#include "code/translator.hpp"

#include <pxd/detail/marshal.hpp>

#include <algorithm>

namespace pxd::detail {

std::optional<std::uint32_t> Code::findCell(std::uint32_t slot, Type type) const {
  const std::vector<Variable>& variables = proof->variables;
  type = type.erased();
  const auto isAt = [&](std::size_t at) {
    return at < variables.size() && variables[at].slot == slot && variables[at].type == type;
  };
  if (isAt(slot - 1)) return cellOf(slot - 1); // So it is wherever each slot has one type.
  const auto found = std::partition_point(variables.begin() + parameterCount, variables.end(), [&](Variable variable) {
    return variable.slot < slot || (variable.slot == slot && variable.type.id() < type.id());
  });
  const auto at = static_cast<std::size_t>(found - variables.begin());
  return isAt(at) ? std::optional(cellOf(at)) : std::nullopt;
}

std::uint32_t Code::opcodeBefore(std::uint32_t pc) const {
  constexpr std::uint32_t longestInstruction = encodedSize(Opcode::update) + sizeof(std::uint32_t) + maxStepsWithFields;
  const StackTable& stacks = image->verified.proof().stacks;
  for (std::uint32_t offset = pc; offset > routine->start && pc - offset < longestInstruction;) {
    if (stacks[--offset] != StackId::unreachable) return offset;
  }
  return pc;
}

const Op* Code::segmentAt(std::uint32_t pc) const {
  const auto last = image->entries.begin() + lastEntry;
  const auto found =
      std::partition_point(image->entries.begin() + firstEntry, last, [&](const Entry& each) { return each.pc < pc; });
  return found != last && found->pc == pc ? &image->ops[found->op] : nullptr;
}

const CallSite* Code::findCallBefore(std::uint32_t pc) const {
  const std::uint32_t offset = opcodeBefore(pc);
  const auto opcode = static_cast<Opcode>(offset < pc ? image->module().code[offset] : 0);
  const bool calls = isCall(opcode) && pc - offset == encodedSize(opcode);
  return calls ? &callBefore(pc) : nullptr;
}

std::vector<LocalName> Code::namesAt(std::uint32_t offset) const {
  std::vector<LocalName> names;
  for (std::uint32_t i = 0; i < parameterCount; ++i) {
    const Parameter& parameter = routine->parameters[i];
    if (!parameter.name.empty()) names.push_back({parameter.name, i + 1, parameter.type, routine->start, routine->end});
  }
  std::copy_if(routine->locals.begin(), routine->locals.end(), std::back_inserter(names),
               [&](const LocalName& local) { return local.start <= offset && offset < local.end; });
  return names;
}

CodePoint Image::locate(const Op* op) const {
  const auto code = std::prev(
      std::partition_point(routines.begin(), routines.end(), [&](const Code& each) { return each.entry <= op; }));
  const auto entry = std::partition_point(entries.begin() + code->firstEntry, entries.begin() + code->lastEntry,
                                          [&](const Entry& each) { return &ops[each.op] < op; });
  return {&*code, entry->pc};
}

Image::Image(VerifiedModule source, std::shared_ptr<Heap> owner) : verified(std::move(source)), heap(std::move(owner)) {
  const Proof& proof = verified.proof();
  const std::vector<Extern>& externs = module().externs;
  if (std::any_of(externs.begin(), externs.end(), [](const Extern& each) { return each.isImport(); }))
    imports.resize(externs.size());
  routines.resize(module().routines.size());
  for (std::uint32_t index = 0; index < routines.size(); ++index) {
    Code& code = routines[index];
    code.index = index;
    code.image = this;
    code.types = &types;
    if (types.hasFunctionValues()) types.addCallee(code);
    code.routine = &module().routines[index];
    code.proof = &proof.routines[index];
    code.isProgram = code.routine->isProgram;
    code.parameterCount = static_cast<std::uint32_t>(code.routine->parameters.size());
    code.parameterCells = widthOf(code.routine->parameters);
    code.hasReferences = std::any_of(code.routine->parameters.begin(), code.routine->parameters.end(),
                                     [](const Parameter& parameter) { return parameter.isReference; });
    if (code.isProgram && code.parameterCount <= mostPackedTypes) {
      code.packedTypes = 1;
      for (const Parameter& parameter : code.routine->parameters)
        code.packedTypes = packType(code.packedTypes, parameter.type);
    }
    const std::vector<Variable>& variables = code.proof->variables;
    code.stackBase =
        (variables.empty() ? 0 : variables.back().cell + variables.back().type.width()) + (code.isProgram ? 0 : 1);
    code.windowCells = code.stackBase + code.proof->maxDepth;
    code.startsPlainly = code.routine->budget == 0 && code.windowCells <= Instance::inlineCells;
    hasBudgets = hasBudgets || code.routine->budget != 0;
    code.countedVariables =
        std::any_of(variables.begin(), variables.end(), [](Variable each) { return each.type.isCounted(); });
    code.countedCells = code.countedVariables;
  }
}

Image::~Image() {
  for (std::size_t i = 0; i < constants.size(); ++i) release(*heap, constants[i], typeOf(module().constants[i]));
}

bool Image::prepare(std::span<const Cell> strings, ProgramTable& programs) {
  const Module& content = module();
  spawns.resize(content.programs.empty() ? 0 : content.constants.size());
  for (std::size_t i = 0; i < spawns.size(); ++i) {
    const auto* text = std::get_if<std::string>(&content.constants[i]);
    const auto named = text != nullptr ? content.programs.find(*text) : content.programs.end();
    if (named == content.programs.end()) continue;
    spawns[i] = {programs.indexOf(moduleName, *text), named->second};
  }
  constants.reserve(module().constants.size());
  for (const Constant& constant : module().constants) {
    const Cell given = strings.empty() ? Cell{} : strings[constants.size()];
    const std::optional<Cell> cell = given.bits != 0 ? retain(given) : makeConstant(*heap, constant);
    if (!cell) return false;
    constants.push_back(*cell);
  }

  translate(*this);
  return true;
}

} // namespace pxd::detail
