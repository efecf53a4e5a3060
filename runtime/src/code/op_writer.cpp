#include "code/op_writer.hpp"

#include "values/prices.hpp"

namespace pxd::detail {
namespace {

OpKind moveOf(Type type) { return !type.isVector() ? OpKind::move : type.width() == 2 ? OpKind::move2 : OpKind::move3; }

} // namespace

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

void OpWriter::begin(const Segment& segment) {
  if (isOpen()) {
    // Falling into a jump's target needs no op. But the segment that falls in needs one to hold its cost.
    sendAllHome();
    if (nextOp() == lastEntryOp_) write({OpKind::nothing});
  }
  lastEntryOp_ = nextOp();
  open_.push_back({nextOp(), segment.cost});
  image_.entries.push_back({nextOp(), segment.start});
  pending_.clear();
  homeStack_ = code_->stackAt(segment.start);
  homeDepth_ = image_.verified.shape(homeStack_).depth;
}

void OpWriter::finish(const Op& op) {
  sendAllHome();
  write(op);
  for (const OpenEntry entry : open_) image_.ops[entry.op].cost = static_cast<std::uint8_t>(entry.cost);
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
  const StackShape& shape = image_.verified.shape(homeStack_);
  homeStack_ = shape.below;
  homeDepth_ -= shape.top.width();
  return {StackValue::atHome, shape.top, topCell(), topCell()};
}

std::span<StackValue> OpWriter::popMany(std::size_t count) {
  popped_.resize(count);
  std::generate(popped_.rbegin(), popped_.rend(), [&] { return pop(); });
  return popped_;
}

Op* OpWriter::maker(const StackValue& value, OpKind kind) {
  Op* last = lastOp();
  return value.kind == StackValue::atHome && last != nullptr && last->kind == kind && last->a == value.home ? last
                                                                                                            : nullptr;
}

void OpWriter::store(std::uint32_t variable) {
  StackValue value = pop();
  sendBorrowersHome(variable, value.type.width());
  Op* last = lastOp();
  if (value.type.isCounted()) {
    sendHome(value);
    write({.kind = OpKind::replace, .a = variable, .b = value.home, .c = value.type.id()});
  } else if (last != nullptr && maker(value, last->kind) != nullptr &&
             computedWidth(last->kind) == value.type.width()) {
    last->a = variable;
  } else {
    write({.kind = value.kind == StackValue::constant ? OpKind::constant : moveOf(value.type),
           .a = variable,
           .b = value.cell,
           .k = value.value});
  }
}

void OpWriter::sendHome(StackValue& value) {
  const bool counted = value.type.isCounted();
  if (value.kind == StackValue::borrowed)
    write({.kind = counted ? OpKind::share : moveOf(value.type), .a = value.home, .b = value.cell});
  if (value.kind == StackValue::constant) {
    write({.kind = counted ? OpKind::shareConstant : OpKind::constant, .a = value.home, .k = value.value});
  }
  value.kind = StackValue::atHome;
  value.cell = value.home;
}

std::uint32_t OpWriter::cellOf(StackValue& value) {
  if (value.kind == StackValue::constant) sendHome(value);
  return value.cell;
}

void OpWriter::sendAllHome() {
  for (StackValue& value : pending_) sendHome(value);
}

void OpWriter::sendBorrowersHome(std::uint32_t variable, std::uint32_t width) {
  for (StackValue& value : pending_) {
    if (value.kind == StackValue::borrowed && value.cell < variable + width &&
        variable < value.cell + value.type.width())
      sendHome(value);
  }
}

void OpWriter::releaseWindow() {
  for (const StackValue& value : pending_) {
    if (value.kind == StackValue::atHome && value.type.isCounted())
      write({.kind = OpKind::release, .a = value.home, .c = value.type.id()});
  }
  pending_.clear();
  if (code_->countedVariables || homeDepth_ > 0 || tolls::walking(code_->windowCells) > 0) {
    write({.kind = OpKind::releaseWindow, .a = static_cast<std::uint32_t>(homeStack_), .k = Cell::ofPointer(code_)});
  }
}

} // namespace pxd::detail
