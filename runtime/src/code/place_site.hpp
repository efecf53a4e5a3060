#pragma once

// One opcode that reads or changes a place, with every question about types answered in advance. The translator makes
// one for each such opcode, and the reference interpreter makes one each time that it meets one. To reach into a value
// on the stack is the same work, with that value for the variable.

#include "values/module_types.hpp"

#include <pxd/detail/cell.hpp>

#include <span>

namespace pxd::detail {

struct Code;

/// A value that an opcode pops.
struct PlaceOperand {
  std::uint32_t cell = 0; ///< In the window.
  Type type;
  bool isOwned = false; ///< It is counted, and holds a reference for the opcode to give up.
};

struct PlaceStep {
  enum Kind : std::uint8_t { item, key, field, part };

  Kind kind = item;
  bool isOwned = false;   ///< Of a key.
  std::uint32_t cell = 0; ///< An index or a key lies there in the window, and a field or a vector's part in its holder.
  Type holder;
  Type inner;
  std::uint32_t number = 0; ///< Of a field.
};

struct PlaceSite {
  Cell* variableIn(Cell* window) const { return global != nullptr ? global : window + variable; }

  Cell* global = nullptr; ///< The variable, if it is not in the window's cell `variable`.
  std::uint32_t variable = 0;

  // These spare the fast path a look at the steps, where those are few.
  std::uint32_t key = 0;    ///< The cell of the first step's index or key.
  std::uint32_t stride = 1; ///< Of the list that the first step enters.
  std::uint32_t offset = 0; ///< From the last item, or the start of the last struct, to the place.
  std::int32_t sign = 1;    ///< Of an update that adds or subtracts.
  double floatSign = 1;
  bool hasTextKey = false;
  bool ownsKey = false;

  Opcode opcode = Opcode::get;
  Opcode combine = Opcode::nop;
  bool ownsVariable = false;
  std::uint32_t index = 0; ///< The cell of the index at which a list gains or loses an item.
  PlaceOperand value;      ///< The last operand, if it is no step and no such index.
  std::uint32_t result = 0;
  std::uint32_t resultWidth = 0;
  Type type; ///< The variable's.
  Type held;
  const ModuleTypes* types = nullptr;
  std::vector<PlaceStep> steps;
};

/// Whether the opcode pops a value in order to read inside it.
constexpr bool readsInside(Opcode opcode) {
  return opcode == Opcode::getField || opcode == Opcode::listGet ||
         (opcode >= Opcode::mapGet && opcode <= Opcode::mapContains);
}

/// These take an instruction that has a place or reads inside a value.
std::uint32_t countOperands(const Instruction& instruction);
/// Whether its last operand ends up in the place or as the result, and so must be owned.
bool keepsLastOperand(Opcode opcode);
/// `operands` has the deepest first. The result goes to the cell `result`.
void planPlace(PlaceSite& site, const Code& code, const Instruction& instruction,
               std::span<const PlaceOperand> operands, std::uint32_t result);

} // namespace pxd::detail
