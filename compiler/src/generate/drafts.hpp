#pragma once

// The generator does not write bytes at once. It writes drafts: instructions that hold their constants by value and
// name their jump targets by label. The optimiser can then drop and merge them without mending any offset, and only at
// the end are they turned into bytes.

#include <pxd/detail/analysis.hpp>

namespace pxd::syntax {

enum class Label : std::uint32_t {};

/// Only texts up to this size are folded, or copied to where a constant is used. Otherwise a small source could fill
/// the compiler's memory.
inline constexpr std::size_t longestCopiedText = 256;

/// An opcode or a label. Until it is written out, a jump's operand is its label, a call's is its routine, and a
/// constant holds its value: in `amount` (always as `ldc_int`), `real` or `text`.
struct Draft : Instruction {
  enum Mark : std::uint8_t {
    plain,
    label,       ///< Only earlier drafts jump to it.
    loopLabel,   ///< Only later drafts jump to it.
    fixingStore, ///< Of a constant: the slot keeps this value until the next store in the order of the drafts.
    lastSleep,   ///< The last statement of a program, with which the program ends at once.
  };

  bool isLabel() const { return mark == label || mark == loopLabel; }
  bool isConstant() const {
    return opcode == Opcode::ldcInt || opcode == Opcode::ldcFloat || opcode == Opcode::ldcString;
  }
  bool isSmallConstant() const {
    return isConstant() && (opcode != Opcode::ldcString || text->size() <= longestCopiedText);
  }

  Mark mark = plain;
  std::uint32_t source = 0; ///< Offset into the routine's file.
  std::uint32_t order = 0;  ///< Its index before optimising.
  union {
    double real = 0;
    const std::string* text;
  };
};

struct RoutineCode {
  std::vector<Draft> drafts;
  std::uint32_t labels = 0;
};

} // namespace pxd::syntax
