#include "verify/routine_checks.hpp"

#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace pxd::detail {
namespace {

std::uint64_t sortKey(Variable variable) { return std::uint64_t{variable.slot} << 32 | variable.type.id(); }

/// `typeOfLetter` for every character, since each opcode of a module asks.
constexpr auto letterTypes = [] {
  std::array<Type, 256> types{};
  for (std::size_t letter = 0; letter < types.size(); ++letter) types[letter] = typeOfLetter(static_cast<char>(letter));
  return types;
}();

std::string conversionHint(Type found, Type expected) {
  for (const OpcodeInfo& row : opcodeTable) {
    if (row.name.starts_with("cast_") && row.pops != "*" && typeOfLetter(row.pops[0]) == found &&
        typeOfLetter(row.pushes[0]) == expected) {
      return fmt::format("; convert it with {}", row.name);
    }
  }
  return "; check the order of the values";
}

} // namespace

StackChecker::StackChecker(Module& module, Proof& proof)
    : module_(module), proof_(proof), links_(1), called_(module.routines.size()), callers_(module.routines.size()) {
  proof.shapes.resize(1);
}

void StackChecker::fail(std::string message) const { throw Problem{index_, offset_, std::move(message)}; }

std::string StackChecker::show(StackId stack) const {
  std::string text;
  for (int shown = 0; stack != StackId::empty && shown < 8; stack = shape(stack).below, ++shown) {
    text.insert(0, module_.types.toString(shape(stack).top) + (shown > 0 ? ", " : ""));
  }
  return fmt::format("[{}{}]", stack == StackId::empty ? "" : "..., ", text);
}

void StackChecker::push(Type type) {
  if (type != Type::none) pushErased(type.erased());
}

void StackChecker::pushErased(Type type) {
  const auto linksOf = [&](StackId stack) -> Links& { return links_[static_cast<std::size_t>(stack)]; };
  const auto add = [&](StackId beside) {
    proof_.shapes.push_back({stack_, shape(stack_).depth + type.width(), type});
    links_.push_back({StackId::empty, beside, valuesOn(stack_) + 1});
    return static_cast<StackId>(proof_.shapes.size() - 1);
  };
  StackId above = linksOf(stack_).firstAbove;
  if (type.id() > UINT8_MAX) {
    StackId& known = withTables_[std::uint64_t{static_cast<std::uint32_t>(stack_)} << 32 | type.id()];
    above = known != StackId::empty ? known : known = add(StackId::empty);
  } else {
    while (above != StackId::empty && shape(above).top.id() != type.id()) above = linksOf(above).nextBeside;
    if (above == StackId::empty) {
      above = add(linksOf(stack_).firstAbove);
      linksOf(stack_).firstAbove = above;
    }
  }
  stack_ = above;
  std::uint32_t& maxDepth = proof_.routines[index_].maxDepth;
  maxDepth = std::max(maxDepth, shape(stack_).depth);
}

void StackChecker::need(std::size_t values) {
  if (valuesOn(stack_) < values) failToFind(values);
}

void StackChecker::failToFind(std::size_t values) const {
  const StackId before = proof_.stacks[offset_];
  fail(fmt::format("{} needs {} on the stack, which holds {}; push what it takes first", info(instruction_.opcode).name,
                   plural(values + valuesOn(before) - valuesOn(stack_), "value"),
                   before == StackId::empty ? "none" : "only " + show(before)));
}

Type StackChecker::pop() {
  need(1);
  const StackShape& top = shape(stack_);
  stack_ = top.below;
  return top.top;
}

void StackChecker::pop(Type expected) {
  if (const Type found = pop(); found.id() != expected.id() && found != expected.erased()) {
    fail(fmt::format("{} needs {} where the stack {} has {}{}", info(instruction_.opcode).name, describe(expected),
                     show(proof_.stacks[offset_]), describe(found), conversionHint(found, expected.erased())));
  }
}

void StackChecker::failOnType(std::string_view wanted, Type found) const {
  fail(fmt::format("{} needs {} where the stack {} has {}; check the order of the values",
                   info(instruction_.opcode).name, wanted, show(proof_.stacks[offset_]), describe(found)));
}

void StackChecker::check(std::uint32_t routine) {
  index_ = routine;
  offset_ = module_.routines[routine].start;
  stack_ = StackId::empty;
  used_.clear();
  pending_.clear();
  if (arrive(offset_)) pending_.push_back(offset_);
  while (!pending_.empty()) {
    offset_ = pending_.back();
    pending_.pop_back();
    follow();
  }
  std::sort(used_.begin(), used_.end(), [](Variable a, Variable b) { return sortKey(a) < sortKey(b); });
  const auto last =
      std::unique(used_.begin(), used_.end(), [](Variable a, Variable b) { return sortKey(a) == sortKey(b); });
  proof_.routines[routine].variables.assign(used_.begin(), last);
}

/// Goes on from `offset_` until the path ends or meets one that was followed before.
void StackChecker::follow() {
  stack_ = proof_.stacks[offset_];
  for (;;) {
    instruction_ = decode(&module_.code[offset_]);
    apply();
    if (isJump(instruction_.opcode) && arrive(instruction_.operand)) pending_.push_back(instruction_.operand);
    const std::uint32_t next = offset_ + encodedSize(instruction_);
    if (!fallsThrough(instruction_.opcode) || !arrive(next)) return;
    offset_ = next;
  }
}

/// Brings the current stack to `offset`, and says whether there is an opcode there that no path had reached.
bool StackChecker::arrive(std::uint32_t offset) {
  const Routine& routine = module_.routines[index_];
  const bool atEnd = offset == routine.end;
  if (atEnd && routine.result != Type::none) {
    fail(fmt::format("this path reaches the end of '{}' without returning {}; end it with a return opcode",
                     routine.name, describe(routine.result)));
  }
  const StackId known = atEnd ? proof_.routines[index_].stackAtEnd : proof_.stacks[offset];
  if (known == StackId::unreachable) {
    if (atEnd) proof_.routines[index_].stackAtEnd = stack_;
    if (!atEnd) proof_.stacks.set(offset, stack_);
    return !atEnd;
  }
  if (known == stack_) return false;
  if (offset <= offset_ && valuesOn(stack_) > valuesOn(known)) {
    fail(
        fmt::format("each turn of this loop leaves {} on the stack; pop what is not needed. The original compiler does "
                    "this to a 'for' with several updates: if so, compile the source again with 'pxd compile'",
                    plural(valuesOn(stack_) - valuesOn(known), "value")));
  }
  fail(fmt::format("this path goes on with the stack {}, and meets another that has {}; make both push the same",
                   show(stack_), show(known)));
}

void StackChecker::apply() {
  const OpcodeInfo& row = info(instruction_.opcode);
  if (usesSlot(instruction_)) {
    const Variable variable{instruction_.operand, instruction_.type.erased()};
    // A look at the first few spares most routines a long sort.
    const auto head = used_.begin() + static_cast<std::ptrdiff_t>(std::min<std::size_t>(used_.size(), 8));
    if (std::none_of(used_.begin(), head, [&](Variable known) { return sortKey(known) == sortKey(variable); })) {
      used_.push_back(variable);
    }
  }
  if (usesRegion(instruction_.opcode)) proof_.routines[index_].hasRegions = true;
  // The event's name is kept beside the queue.
  if (instruction_.opcode == Opcode::listen || instruction_.opcode == Opcode::listenOnce)
    used_.push_back({instruction_.operand, Type::string});
  if (suspends(module_, instruction_)) proof_.routines[index_].canSuspend = true;
  if (row.pops.starts_with('*') || row.pushes.starts_with('*')) {
    applySpecial();
    return;
  }
  need(row.pops.size());
  for (auto letter = row.pops.rbegin(); letter != row.pops.rend(); ++letter)
    pop(letterTypes[static_cast<unsigned char>(*letter)]);
  if (!row.pushes.empty()) pushErased(letterTypes[static_cast<unsigned char>(row.pushes[0])]);
  switch (instruction_.opcode) {
  case Opcode::ireturn: applyReturn(Type::integer); break;
  case Opcode::areturn: applyReturn(Type::string); break;
  case Opcode::returnVoid: applyReturn(Type::none); break;
  default: break;
  }
}

void StackChecker::applySpecial() {
  const std::uint32_t operand = instruction_.operand;
  switch (instruction_.opcode) {
  case Opcode::dup:
    need(1);
    push(shape(stack_).top);
    break;
  case Opcode::pop: pop(); break;
  case Opcode::load:
  case Opcode::take:
  case Opcode::structFirst:
  case Opcode::zero: push(instruction_.type); break;
  case Opcode::store: pop(instruction_.type); break;
  case Opcode::gload: push(module_.globals[operand].type); break;
  case Opcode::gstore: pop(module_.globals[operand].type); break;
  case Opcode::returnValue: applyReturn(pop()); break;
  case Opcode::ifEqual:
  case Opcode::ifUnequal: pop(pop()); break;
  case Opcode::toString:
    pop(instruction_.type);
    push(Type::string);
    break;
  case Opcode::concat:
    need(operand);
    for (std::uint32_t i = 0; i < operand; ++i) {
      if (const Type part = pop(); part != Type::integer && part != Type::real && part != Type::string) {
        fail(fmt::format("concat cannot join {}; convert it with cast_tostring", describe(part)));
      }
    }
    push(Type::string);
    break;
  case Opcode::call: applyCall(proof_.callees[operand]); break;
  case Opcode::heard: push(instruction_.type.element()); break;
  case Opcode::owner: push(Type::entity); break;
  case Opcode::callImport:
  case Opcode::callHost: {
    const Extern& callee = module_.externs[operand];
    popArguments(callee.parameters, callee.name);
    pushHandedBack(callee.result, callee.parameters);
    break;
  }
  case Opcode::spawnFor: pop(Type::entity); [[fallthrough]];
  case Opcode::spawn: {
    const Routine& program = module_.routines[module_.programs.at(std::get<std::string>(module_.constants[operand]))];
    popArguments(program.parameters, program.name);
    push(Type::task);
    break;
  }
  case Opcode::send:
  case Opcode::emit:
    need(operand + 1);
    for (std::uint32_t i = 0; i < operand; ++i) pop();
    pop(Type::string);
    if (instruction_.opcode == Opcode::send) pop(Type::entity);
    break;
  default: hasPlace(instruction_.opcode) ? applyPlace() : applyData(); break;
  }
}

void StackChecker::applyCall(std::uint32_t callee) {
  Routine& function = module_.routines[callee];
  if (function.inferParameters && !called_[callee]) {
    need(function.parameters.size());
    StackId stack = stack_;
    for (auto parameter = function.parameters.rbegin(); parameter != function.parameters.rend(); ++parameter) {
      parameter->type = shape(stack).top == Type::string ? Type::string : Type::integer;
      stack = shape(stack).below;
    }
  }
  called_[callee] = true;
  if (callers_[callee].empty() || callers_[callee].back() != index_) callers_[callee].push_back(index_);
  popArguments(function.parameters, function.name);
  pushHandedBack(function.result, function.parameters);
}

void StackChecker::pushHandedBack(Type result, const std::vector<Parameter>& parameters) {
  push(result);
  for (const Parameter& parameter : parameters) {
    if (parameter.isReference) push(parameter.type);
  }
}

void StackChecker::popArguments(const std::vector<Parameter>& parameters, std::string_view callee) {
  need(parameters.size());
  for (std::size_t number = parameters.size(); number > 0; --number) {
    const Type expected = parameters[number - 1].type;
    if (const Type found = pop(); found.id() != expected.id() && found != expected.erased()) {
      fail(fmt::format("argument {} of '{}' is {} here, but must be {}{}", number, callee, describe(found),
                       describe(expected), conversionHint(found, expected.erased())));
    }
  }
}

void StackChecker::applyReturn(Type returned) {
  const Routine& routine = module_.routines[index_];
  const Type result = routine.result.erased();
  if (returned == result) return;
  const char* right = result == Type::none      ? "return"
                      : result == Type::integer ? "ireturn"
                      : result == Type::string  ? "areturn"
                                                : "return_value";
  fail(fmt::format("'{}' returns {}, and this returns {}; use {}", routine.name, describe(routine.result),
                   describe(returned), right));
}

void StackChecker::listVariables(std::uint32_t routine) {
  std::vector<Parameter>& parameters = module_.routines[routine].parameters;
  std::vector<Variable>& variables = proof_.routines[routine].variables;
  if (module_.routines[routine].inferParameters && !called_[routine]) {
    // No call shows the types, so the body's use of each slot decides.
    for (const Variable variable : variables) {
      const bool classic = variable.type == Type::integer || variable.type == Type::string;
      if (classic && variable.slot <= parameters.size()) parameters[variable.slot - 1].type = variable.type;
    }
  }
  used_.clear();
  for (const Parameter& parameter : parameters) {
    used_.push_back({static_cast<std::uint32_t>(used_.size() + 1), parameter.type.erased()});
  }
  for (const Variable variable : variables) {
    if (variable.slot > parameters.size() || used_[variable.slot - 1].type != variable.type) used_.push_back(variable);
  }
  variables = used_;
  std::uint32_t cells = 0;
  for (Variable& variable : variables) variable.cell = std::exchange(cells, cells + variable.type.width());
  for (const Parameter& parameter : parameters) {
    if (parameter.isReference) proof_.routines[routine].maxDepth += parameter.type.width();
  }
}

void StackChecker::finish() {
  pending_.clear();
  for (std::uint32_t routine = 0; routine < module_.routines.size(); ++routine) {
    listVariables(routine);
    if (proof_.routines[routine].canSuspend) pending_.push_back(routine);
  }
  while (!pending_.empty()) {
    const std::uint32_t callee = pending_.back();
    pending_.pop_back();
    for (const std::uint32_t caller : callers_[callee]) {
      if (!std::exchange(proof_.routines[caller].canSuspend, true)) pending_.push_back(caller);
    }
  }
}

} // namespace pxd::detail
