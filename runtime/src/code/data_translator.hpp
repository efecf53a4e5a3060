#pragma once

// The part of the translator that makes ops for vectors, structs, maps and places.

#include "code/op_writer.hpp"

namespace pxd::detail {

class DataTranslator {
public:
  DataTranslator(Image& image, OpWriter& out) : image_(image), out_(out) {}

  void pushZeroVector(Type type);
  /// For an opcode on vectors, or one on numbers that is too rare for an op of its own.
  void calculate(const Instruction& instruction);
  /// For an opcode that has a place or reads inside a value. `isDropped` says that its result is popped at once.
  void usePlace(const Code& code, const Instruction& instruction, bool isDropped);
  void newStruct(Type type);

private:
  void newVector(Type type);
  void combineVectors(Opcode opcode, StackValue left, StackValue right, std::uint32_t result);
  void calculateAtHome(Opcode opcode, std::uint32_t count, Type result);
  void takePart(std::uint32_t part);
  void useOwnVector(std::uint32_t cell, const Instruction& instruction, bool isDropped);

  Image& image_;
  OpWriter& out_;
  std::vector<PlaceOperand> operands_;
};

} // namespace pxd::detail
