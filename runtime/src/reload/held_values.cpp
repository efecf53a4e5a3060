#include "reload/held_values.hpp"

#include "code/handed_back.hpp"
#include "reload/spelling.hpp"

#include <pxd/detail/locations.hpp>

#include <map>
#include <set>

namespace pxd::detail {
namespace {

/// The code after a call that puts its `ref` arguments back.
struct WriteBack {
  std::uint64_t places = 0;
  std::uint32_t end = 0;
  std::uint32_t firstIndex = UINT32_MAX; ///< Where the scope of the first index of those places begins.
};

bool endsWriteBack(Opcode opcode) { return isCrossing(opcode) || isJump(opcode) || !fallsThrough(opcode); }

/// A value on its way to an item or a field waits in a slot while the indices are pushed.
bool leadsToSet(const Code& code, std::uint32_t pc) {
  while (pc < code.routine->end) {
    const Instruction instruction = code.instructionAt(pc);
    if (instruction.opcode == Opcode::set) return true;
    if (isStore(instruction.opcode) || endsWriteBack(instruction.opcode)) break;
    pc += encodedSize(instruction);
  }
  return false;
}

/// The indices all have one name, so they are told apart by the distances between their slots.
WriteBack readWriteBack(const Code& code, const Scopes& scopes, std::uint32_t pc, std::ptrdiff_t references) {
  WriteBack found;
  ByteWriter out;
  std::optional<std::uint32_t> lastIndex;
  while (references > 0 && pc < code.routine->end && !endsWriteBack(code.instructionAt(pc).opcode)) {
    const Instruction instruction = code.instructionAt(pc);
    const std::uint32_t start = std::exchange(pc, pc + encodedSize(instruction));
    const LocalName* name = usesSlot(instruction) ? scopes.find(instruction.operand, start) : nullptr;
    if (!usesSlot(instruction) || instruction.opcode == Opcode::set) spell(out, code, instruction, start, ownName);
    if (instruction.opcode == Opcode::set ||
        (isStore(instruction.opcode) && (name != nullptr || !leadsToSet(code, pc)))) {
      out.text(name != nullptr ? name->name : usesSlot(instruction) ? std::to_string(instruction.operand) : "");
      --references;
    } else if (name != nullptr && observe::isInternal(name->name)) {
      out.number(instruction.operand - lastIndex.value_or(instruction.operand));
      lastIndex = instruction.operand;
      found.firstIndex = std::min(found.firstIndex, name->start);
    } else if (name != nullptr) {
      out.text(name->name);
    }
  }
  found.places = out.takeHashFrom(0);
  found.end = pc;
  return found;
}

/// Whether more than its own results lies on the stack after the crossing that ends at `end`.
bool hasOperandsBelow(const Code& code, const Instruction& crossing, std::uint32_t end) {
  if (isCall(crossing.opcode)) return code.callBefore(end).below != StackId::empty;
  const std::uint32_t own =
      crossing.opcode == Opcode::callHost ? code.image->module().externs[crossing.operand].result.width() : 0;
  return code.image->verified.shape(code.stackAt(end)).depth > own;
}

std::map<std::string_view, std::set<std::uint32_t>> slotsByName(const Routine& routine) {
  std::map<std::string_view, std::set<std::uint32_t>> slots;
  for (std::uint32_t i = 0; i < routine.parameters.size(); ++i) slots[routine.parameters[i].name].insert(i + 1);
  for (const LocalName& local : routine.locals) slots[local.name].insert(local.slot);
  return slots;
}

} // namespace

std::vector<std::uint64_t> findHeldValues(const Code& code, const Scopes& scopes, std::span<Piece> pieces) {
  std::vector<std::uint64_t> held(pieces.size());
  std::uint64_t read = 0; // The variables that the statement has read so far.
  std::uint32_t pc = code.routine->start;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    Instruction last;
    for (; pc < pieces[i].end; pc += encodedSize(last)) {
      last = code.instructionAt(pc);
      if (code.stackAt(pc) == StackId::empty) read = 0;
      const LocalName* name = usesSlot(last) ? scopes.find(last.operand, pc) : nullptr;
      if (name != nullptr && !observe::isInternal(name->name)) read = hashBytes(name->name, read);
    }
    if (pieces[i].kind == 0 || code.stackAt(pc) == StackId::unreachable) continue;
    if (hasOperandsBelow(code, last, pc)) held[i] += read;
    if (!isCall(last.opcode)) continue;
    const std::vector<HandedBack::Part> parts = HandedBack(code.callBefore(pc)).parts;
    const std::ptrdiff_t references =
        std::count_if(parts.begin(), parts.end(), [](HandedBack::Part part) { return !part.name.empty(); });
    if (references == 0) continue;
    const WriteBack back = readWriteBack(code, scopes, pc, references);
    for (std::size_t each = i; each < pieces.size() && pieces[each].end <= back.end; ++each) held[each] += back.places;
    const auto first = std::partition_point(pieces.begin(), pieces.end(),
                                            [&](const Piece& piece) { return piece.end < back.firstIndex; });
    if (first != pieces.end()) pieces[i].statement = std::min(pieces[i].statement, first->statement);
  }
  return held;
}

bool namesChangeSlots(const Code& old, const Code& edited) {
  const auto before = slotsByName(*old.routine);
  const auto after = slotsByName(*edited.routine);
  return std::any_of(before.begin(), before.end(), [&](const auto& each) {
    const auto found = after.find(each.first);
    return !each.first.empty() && found != after.end() && found->second != each.second;
  });
}

} // namespace pxd::detail
