#include "reload/lambda_labels.hpp"

#include "reload/conversion.hpp"
#include "reload/scopes.hpp"
#include "reload/spelling.hpp"

namespace pxd::detail {
namespace {

std::uint64_t joinHashes(std::uint64_t first, std::uint64_t second) {
  return first == 0 || second == 0 ? first + second : hashBytes(std::to_string(first), second);
}

/// Goes through a routine with a stack that says where each value has come from.
class Labeller {
public:
  explicit Labeller(const Code& code)
      : code_(code), module_(code.image->module()), table_(module_.types), scopes_(code) {}

  void fill(std::vector<LambdaLabel>& labels) {
    forEachInstruction(module_, *code_.routine,
                       [&](const Instruction& instruction, std::uint32_t pc, std::uint32_t end) {
                         if (code_.stackAt(pc) != StackId::unreachable) step(instruction, pc, end);
                       });
    for (std::size_t i = holders_.size(); i-- > 0;) {
      Holder& holder = holders_[i];
      if (holder.outer) {
        const LambdaLabel outer = holders_[*holder.outer].label;
        holder.label = {joinHashes(outer.home, holder.label.home), joinHashes(outer.key, holder.label.key)};
      }
      if (holder.function) labels[*holder.function] = holder.label;
    }
  }

private:
  /// A function value, or a container with some in it. It comes before the one that it is put into.
  struct Holder {
    std::optional<std::uint32_t> function = {};
    std::optional<std::size_t> outer = {};
    LambdaLabel label = {};
  };
  struct Pushed {
    std::uint32_t cell = 0;
    std::uint64_t constant = 0;              ///< Its hash, if it is one.
    std::optional<std::int32_t> number = {}; ///< It may be an enum's member.
    std::optional<std::size_t> holder = {};
  };

  std::uint32_t depthOf(StackId stack) const { return code_.image->verified.shape(stack).depth; }

  std::vector<Pushed> popDownTo(std::uint32_t depth) {
    const auto first =
        std::partition_point(stack_.begin(), stack_.end(), [&](const Pushed& each) { return each.cell < depth; });
    std::vector<Pushed> popped(first, stack_.end());
    stack_.erase(first, stack_.end());
    return popped;
  }

  /// The cells that an instruction leaves as they are.
  std::uint32_t depthBelow(const Instruction& instruction, std::uint32_t end) const {
    const Opcode opcode = instruction.opcode;
    if (!fallsThrough(opcode) || code_.stackAt(end) == StackId::unreachable) return 0;
    if (isCall(opcode)) return depthOf(code_.callBefore(end).below);
    const StackId after = code_.stackAt(end);
    const bool pushes = opcode == Opcode::callHost ? module_.externs[instruction.operand].result != Type::none
                                                   : !info(opcode).pushes.empty();
    return depthOf(pushes && after != StackId::empty ? code_.image->verified.shape(after).below : after);
  }

  void step(const Instruction& instruction, std::uint32_t pc, std::uint32_t end) {
    // The two values of a `?:` meet here, and neither can claim the label.
    if (code_.image->verified.proof().targets[pc] && !stack_.empty()) stack_.back() = {stack_.back().cell};
    const std::uint32_t depth = depthOf(code_.stackAt(pc));
    const bool skipsOtherValue = instruction.opcode == Opcode::jump && depth > 0;
    const std::uint32_t below =
        !skipsOtherValue ? depthBelow(instruction, end) : depthOf(code_.image->verified.shape(code_.stackAt(pc)).below);
    const std::vector<Pushed> given = popDownTo(below);
    Pushed result = constantOf(instruction, given);
    result.cell = below;
    if (std::any_of(given.begin(), given.end(), [](const Pushed& each) { return each.holder.has_value(); })) {
      label(instruction, end, given);
      if (instruction.opcode == Opcode::listNew || instruction.opcode == Opcode::listJoin ||
          instruction.opcode == Opcode::mapNew || instruction.opcode == Opcode::structNew) {
        result.holder = holders_.size();
        holders_.emplace_back();
      }
      for (const Pushed& each : given) {
        if (each.holder) holders_[*each.holder].outer = result.holder;
      }
    }
    if (instruction.opcode == Opcode::functionNew) {
      result.holder = holders_.size();
      holders_.push_back({code_.image->verified.proof().callees[instruction.operand]});
    }
    if (fallsThrough(instruction.opcode) && code_.stackAt(end) != StackId::unreachable &&
        depthOf(code_.stackAt(end)) > below)
      stack_.push_back(result);
  }

  Pushed constantOf(const Instruction& instruction, std::span<const Pushed> given) const {
    const Opcode opcode = instruction.opcode;
    Pushed result{.number = smallConstantOf(opcode)};
    if (opcode == Opcode::ldcInt) result.number = std::get<std::int32_t>(module_.constants[instruction.operand]);
    if (result.number) {
      result.constant = hashBytes(std::to_string(*result.number));
    } else if (opcode == Opcode::ldcString) {
      const auto& text = std::get<std::string>(module_.constants[instruction.operand]);
      result.constant = text.empty() ? 0 : hashBytes(text);
    } else if (opcode == Opcode::gload && module_.globals[instruction.operand].constant) {
      result.constant = hashBytes(module_.globals[instruction.operand].name, 1);
    } else if (opcode == Opcode::structNew) {
      const std::vector<TypeMember>& fields = table_.membersOf(instruction.type);
      for (std::size_t i = 0; i < std::min(given.size(), fields.size()); ++i)
        result.constant += given[i].constant == 0 ? 0 : hashBytes(fields[i].name, keyOf(given[i], fields[i].type));
    }
    return result;
  }

  /// An enum's member goes by its name, since a patch may give it another number.
  std::uint64_t keyOf(const Pushed& value, Type type) const {
    const TypeEntry* entry = value.number ? enumOf(table_, type) : nullptr;
    const TypeMember* member = entry != nullptr ? entry->findMember(*value.number) : nullptr;
    return member != nullptr ? hashBytes(member->name) : value.constant;
  }

  void give(const Pushed& value, LambdaLabel label) {
    if (value.holder) holders_[*value.holder].label = label;
  }

  /// For the fields of a struct, or the parameters of a routine.
  template <class Members>
  void labelMembers(std::string_view name, const Members& members, std::span<const Pushed> given) {
    const std::size_t count = std::min(members.size(), given.size());
    std::uint64_t key = 0;
    for (std::size_t i = 0; i < count && key == 0; ++i) {
      if (members[i].type == Type::string || enumOf(table_, members[i].type) != nullptr)
        key = keyOf(given[i], members[i].type);
    }
    for (std::size_t i = 0; i < count; ++i) give(given[i], {hashBytes(members[i].name, hashBytes(name)), key});
  }

  /// The indices come first, and the value last.
  void labelPlace(const Instruction& instruction, std::uint32_t end, std::span<const Pushed> given) {
    const bool isGlobal = !usesSlot(instruction);
    const LocalName* local = isGlobal ? nullptr : scopes_.find(instruction.operand, end);
    if (!isGlobal && local == nullptr) return;
    LambdaLabel label{hashBytes(isGlobal ? module_.globals[instruction.operand].name : local->name)};
    Type held = isGlobal ? module_.globals[instruction.operand].type : local->type;
    if (!isGlobal && held.erased() != instruction.type.erased()) return;
    std::size_t index = 0;
    for (std::size_t step = 0; step < instruction.indices && index < given.size(); ++step) {
      if (const std::optional<std::uint32_t> field = instruction.fieldAt(step)) {
        label.home = hashBytes(table_.fieldName(held, *field), label.home);
        held = table_.fieldType(held, *field);
      } else {
        label.key = joinHashes(label.key, keyOf(given[index++], held.isList() ? Type::integer : table_.keyOf(held)));
        held = held.isList() ? held.element() : table_.valueOf(held);
      }
    }
    give(given.back(), label);
  }

  void label(const Instruction& instruction, std::uint32_t end, std::span<const Pushed> given) {
    const Opcode opcode = instruction.opcode;
    const Operand operand = info(opcode).operand;
    if (opcode == Opcode::mapNew) {
      for (std::size_t i = 1; i < given.size(); i += 2)
        give(given[i], {0, keyOf(given[i - 1], table_.keyOf(instruction.type))});
    } else if (opcode == Opcode::structNew) {
      labelMembers({}, table_.membersOf(instruction.type), given);
    } else if (operand == Operand::host) {
      const Extern& callee = module_.externs[instruction.operand];
      labelMembers(callee.name, callee.parameters, given);
    } else if (operand == Operand::function || operand == Operand::program) {
      const auto& name = std::get<std::string>(module_.constants[instruction.operand]);
      labelMembers(name, findRoutine(*code_.image, name, operand == Operand::program)->routine->parameters, given);
    } else if (isStore(opcode) || opcode == Opcode::gstore || hasPlace(opcode)) {
      labelPlace(instruction, end, given);
    } else if (isReturn(opcode)) {
      give(given.back(), {hashBytes("(result)")});
    }
  }

  const Code& code_;
  const Module& module_;
  const TypeTable& table_;
  Scopes scopes_;
  std::vector<Pushed> stack_;
  std::vector<Holder> holders_;
};

} // namespace

std::vector<LambdaLabel> labelLambdas(const Image& image) {
  std::vector<LambdaLabel> labels(image.routines.size());
  for (const Code& code : image.routines) {
    bool makesFunctions = false;
    forEachInstruction(image.module(), *code.routine,
                       [&](const Instruction& instruction, std::uint32_t, std::uint32_t) {
                         makesFunctions = makesFunctions || instruction.opcode == Opcode::functionNew;
                       });
    if (makesFunctions) Labeller(code).fill(labels);
  }
  return labels;
}

} // namespace pxd::detail
