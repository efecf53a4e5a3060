#pragma once

#include "code/image.hpp"

namespace pxd::detail {

/// Where the translator has a value of the operand stack. Loads and constants are put off, in the hope that the
/// op that takes them can read them where they are.
struct StackValue {
  enum Kind : std::uint8_t {
    inPlace,  ///< In its own cell of the stack, with its own reference.
    borrowed, ///< Still in `cell`, which is a variable or a stack cell under this one.
    constant,
  };

  Kind kind = inPlace;
  Type type;
  std::uint32_t home = 0; ///< Its own cell.
  std::uint32_t cell = 0;
  Cell value = {};
};

/// Writes one routine's ops. It keeps the picture of the operand stack, and cuts the ops into segments.
class OpWriter {
public:
  explicit OpWriter(Image& image) : image_(image) {}

  void beginRoutine(Code& code);
  /// Points the jumps at their targets.
  void endRoutine();

  /// Call before each reachable opcode, and at the routine's end. Begins a segment there if one is due.
  void arrive(std::uint32_t pc, bool isTarget);
  void countOpcode() { ++opcodes_; }

  /// Writes an op that nobody can observe.
  void write(const Op& op) { image_.ops.push_back(op); }
  /// Puts the remaining stack in place, then writes an op that ends the segment.
  void finish(const Op& op);
  void finishWithJump(const Op& op, std::uint32_t target);
  /// Ends the segment after an op that was written as unobservable, but is not.
  void cut();
  /// The last op, if no segment begins after it.
  Op* lastOp() { return image_.ops.size() > lastEntryOp_ ? &image_.ops.back() : nullptr; }
  /// Removes the last op, for one that does its work too.
  Op takeLastOp();

  std::uint32_t topCell() const { return code_->stackBase + settled_ + static_cast<std::uint32_t>(pending_.size()); }
  void pushResult(Type type) { pending_.push_back({StackValue::inPlace, type, topCell(), topCell()}); }
  void pushBorrowed(std::uint32_t cell, Type type) {
    pending_.push_back({StackValue::borrowed, type, topCell(), cell});
  }
  void pushConstant(Cell value, Type type) { pending_.push_back({StackValue::constant, type, topCell(), 0, value}); }
  void push(const StackValue& value) { pending_.push_back(value); }
  StackValue pop();
  /// A cell that holds the value: a constant is put in place, and a borrowed value is left where it is.
  std::uint32_t cellOf(StackValue& value);
  void putInPlace(StackValue& value);
  /// Puts the whole stack in place.
  void settle();
  /// Puts in place all that is borrowed from a variable which is about to change.
  void settleBorrowers(std::uint32_t variable);
  /// Before a return: releases the variables, and whatever the code has left on the stack.
  void releaseFrame();

private:
  /// A long run is cut, which bounds both the credit that an instance carries and the work of any search here.
  static constexpr std::uint32_t longestSegment = 64;

  struct OpenEntry {
    std::uint32_t op;
    std::uint32_t opcodesBefore;
  };
  struct Jump {
    std::uint32_t op;
    std::uint32_t target;
  };

  std::uint32_t nextOp() const { return static_cast<std::uint32_t>(image_.ops.size()); }

  Image& image_;
  Code* code_ = nullptr;
  std::vector<StackValue> pending_; ///< The top of the stack. The `settled_` values under it are in place.
  std::uint32_t settled_ = 0;
  StackId settledStack_ = StackId::empty;
  std::vector<OpenEntry> open_; ///< The entries that lead into the current segment.
  std::uint32_t opcodes_ = 0;
  std::uint32_t lastEntryOp_ = 0;
  std::vector<Jump> jumps_;
};

} // namespace pxd::detail
