#include "code/op_writer.hpp"

namespace pxd::detail {

void OpWriter::beginRoutine(Code& code) {
  code_ = &code;
  code.firstEntry = static_cast<std::uint32_t>(image_.entries.size());
  jumps_.clear();
}

void OpWriter::endRoutine() {
  code_->lastEntry = static_cast<std::uint32_t>(image_.entries.size());
  for (const Jump jump : jumps_) {
    Op& op = image_.ops[jump.op];
    op.c = static_cast<std::uint32_t>((code_->segmentAt(jump.target) - &op) * static_cast<std::ptrdiff_t>(sizeof(Op)));
  }
}

void OpWriter::arrive(std::uint32_t pc, bool isTarget) {
  if (!open_.empty()) {
    if (!isTarget && opcodes_ < longestSegment) return;
    settle();
    // Falling into a label needs no op: the segment goes on, and its cost includes what follows the label.
    // But each entry needs an op of its own to hold its cost.
    if (opcodes_ >= longestSegment || nextOp() == lastEntryOp_) cut();
  }
  if (open_.empty()) opcodes_ = 0;
  lastEntryOp_ = nextOp();
  open_.push_back({nextOp(), opcodes_});
  image_.entries.push_back({nextOp(), pc});
  pending_.clear();
  settledStack_ = code_->stackAt(pc);
  settled_ = image_.verified.shape(settledStack_).depth;
}

void OpWriter::finish(const Op& op) {
  settle();
  write(op);
  for (const OpenEntry entry : open_)
    image_.ops[entry.op].cost = static_cast<std::uint16_t>(opcodes_ - entry.opcodesBefore);
  open_.clear();
}

void OpWriter::finishWithJump(const Op& op, std::uint32_t target) {
  finish(op);
  jumps_.push_back({nextOp() - 1, target});
}

void OpWriter::cut() { finish({.kind = OpKind::jump, .c = sizeof(Op)}); }

Op OpWriter::takeLastOp() {
  const Op op = image_.ops.back();
  image_.ops.pop_back();
  return op;
}

StackValue OpWriter::pop() {
  if (!pending_.empty()) {
    const StackValue value = pending_.back();
    pending_.pop_back();
    return value;
  }
  const StackShape& shape = image_.verified.shape(settledStack_);
  settledStack_ = shape.below;
  --settled_;
  return {StackValue::inPlace, shape.top, topCell(), topCell()};
}

void OpWriter::putInPlace(StackValue& value) {
  const bool counted = value.type.isCounted();
  if (value.kind == StackValue::borrowed)
    write({.kind = counted ? OpKind::share : OpKind::move, .a = value.home, .b = value.cell});
  if (value.kind == StackValue::constant) {
    write({.kind = counted ? OpKind::shareConstant : OpKind::constant, .a = value.home, .k = value.value});
  }
  value.kind = StackValue::inPlace;
  value.cell = value.home;
}

std::uint32_t OpWriter::cellOf(StackValue& value) {
  if (value.kind == StackValue::constant) putInPlace(value);
  return value.cell;
}

void OpWriter::settle() {
  for (StackValue& value : pending_) putInPlace(value);
}

void OpWriter::settleBorrowers(std::uint32_t variable) {
  for (StackValue& value : pending_) {
    if (value.kind == StackValue::borrowed && value.cell == variable) putInPlace(value);
  }
}

void OpWriter::releaseFrame() {
  for (const StackValue& value : pending_) {
    if (value.kind == StackValue::inPlace && value.type.isCounted())
      write({.kind = OpKind::release, .a = value.home, .c = value.type.code()});
  }
  pending_.clear();
  if (code_->countedVariables || settled_ > 0) {
    write({.kind = OpKind::releaseFrame, .a = static_cast<std::uint32_t>(settledStack_), .k = Cell::ofPointer(code_)});
  }
}

} // namespace pxd::detail
