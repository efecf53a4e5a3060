#pragma once

// The translator follows the bytecode with a picture of the operand stack. Each value there has a home, which is the
// cell in which the reference interpreter would have it. But a value need not be sent home: a variable that is only
// pushed to be added can be read where it lies. At both ends of a segment every value is at home, so the tiers can hand
// over there.

#include "code/image.hpp"
#include "code/segments.hpp"

namespace pxd::detail {

/// Where the translator has a value of the operand stack. Loads and constants are put off, in the hope that the
/// op that takes them can read them where they are.
struct StackValue {
  enum Kind : std::uint8_t {
    atHome,   ///< In its own cell of the stack, with its own reference.
    borrowed, ///< Still in `cell`, which is a variable or a stack cell under this one.
    constant,
  };

  Kind kind = atHome;
  Type type;
  std::uint32_t home = 0; ///< Its own cell.
  std::uint32_t cell = 0;
  Cell value = {};
};

/// Writes one routine's ops. It keeps the picture of the operand stack.
class OpWriter {
public:
  explicit OpWriter(Image& image) : image_(image) {}

  void beginRoutine(Code& code);
  /// Points the jumps at their targets.
  void endRoutine();

  void begin(const Segment& segment);
  /// Whether a segment has begun that no op has ended.
  bool isOpen() const { return !open_.empty(); }

  /// Writes an op that nobody can observe.
  void write(const Op& op) { image_.ops.push_back(op); }
  /// Sends the remaining stack home, then writes an op that ends the segment.
  void finish(const Op& op);
  void finishWithJump(const Op& op, std::uint32_t target);
  /// Ends the segment with an op that does nothing else.
  void cut();
  /// The last op, if no segment begins after it.
  Op* lastOp() { return image_.ops.size() > lastEntryOp_ ? &image_.ops.back() : nullptr; }
  /// Removes the last op, for one that does its work too.
  Op takeLastOp();

  /// The last op, if it made `value` and is of this kind.
  Op* maker(const StackValue& value, OpKind kind);

  /// The cell above the stack.
  std::uint32_t topCell() const {
    return pending_.empty() ? code_->stackBase + homeDepth_ : pending_.back().home + pending_.back().type.width();
  }
  Type topType() const { return pending_.empty() ? image_.verified.shape(homeStack_).top : pending_.back().type; }
  void pushResult(Type type) { pending_.push_back({StackValue::atHome, type, topCell(), topCell()}); }
  void pushBorrowed(std::uint32_t cell, Type type) {
    pending_.push_back({StackValue::borrowed, type, topCell(), cell});
  }
  /// Not for a vector.
  void pushConstant(Cell value, Type type) { pending_.push_back({StackValue::constant, type, topCell(), 0, value}); }
  void push(const StackValue& value) { pending_.push_back(value); }
  StackValue pop();
  /// The deepest first. They are good until the next call.
  std::span<StackValue> popMany(std::size_t count);
  /// Pops a value into a variable.
  void store(std::uint32_t variable);
  /// A cell that holds the value: a constant is sent home, and a borrowed value is left where it is.
  std::uint32_t cellOf(StackValue& value);
  void sendHome(StackValue& value);
  /// Sends the whole stack home.
  void sendAllHome();
  /// Sends home all that is borrowed from a variable which is about to change.
  void sendBorrowersHome(std::uint32_t variable, std::uint32_t width = 1);
  /// Before a return: releases the variables, and whatever the code has left on the stack.
  void releaseWindow();

private:
  struct OpenEntry {
    std::uint32_t op;
    std::uint32_t cost;
  };
  struct Jump {
    std::uint32_t op;
    std::uint32_t target;
  };

  std::uint32_t nextOp() const { return static_cast<std::uint32_t>(image_.ops.size()); }

  Image& image_;
  Code* code_ = nullptr;
  std::vector<StackValue> pending_; ///< The top of the stack. The `homeDepth_` cells under it are at home.
  std::vector<StackValue> popped_;
  std::uint32_t homeDepth_ = 0;
  StackId homeStack_ = StackId::empty;
  std::vector<OpenEntry> open_; ///< The entries that lead into the current segment.
  std::uint32_t lastEntryOp_ = 0;
  std::vector<Jump> jumps_;
};

} // namespace pxd::detail
