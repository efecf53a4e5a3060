#include "native/locals.hpp"

namespace pxd::detail::native {
namespace {

/// Operands under so many cells stay in the window where segments meet, or each way out would have to store them all.
constexpr std::uint32_t mostDirtyOperands = 8;

/// A length has the number of its list's cell, with one of these added.
constexpr std::uint32_t lengthToRead = 1U << 30;
constexpr std::uint32_t lengthToWrite = 1U << 31;

bool holdsFloats(Type type) { return type == Type::real || type.isVector(); }

} // namespace

Meeting::Meeting(const Code& routine, StackId stack, bool isPlainFunction)
    : code(&routine), end(routine.stackBase + routine.image->verified.shape(stack).depth) {
  for (std::uint32_t top = end; top > routine.stackBase && end - top < mostDirtyOperands;) {
    const StackShape& shape = routine.image->verified.shape(stack);
    for (std::uint32_t part = 0; part < shape.top.width(); ++part) {
      dirty.insert(--top);
      if (holdsFloats(shape.top)) floats.insert(top);
    }
    stack = shape.below;
  }
  for (std::uint32_t cell = 0; isPlainFunction && cell < routine.stackBase; ++cell) {
    if (cell != routine.parameterCells) dirty.insert(cell);
  }
  wanted = dirty;
}

bool Meeting::isFloat(std::uint32_t cell) const {
  if (cell >= code->stackBase) return floats.contains(cell);
  const std::vector<Variable>& variables = code->proof->variables;
  const auto after = std::partition_point(variables.begin(), variables.end(), [&](const Variable& each) {
    return code->cellOf(static_cast<std::size_t>(&each - variables.data())) <= cell;
  });
  return after != variables.begin() && holdsFloats(std::prev(after)->type);
}

Locals::Locals(FunctionText& text, Meeting& meeting) : text_(&text), start_(&meeting) {
  for (const std::uint32_t cell : meeting.wanted) held_[cell] = {meeting.isFloat(cell), meeting.dirty.contains(cell)};
}

Locals Locals::atEntry(FunctionText& text, Meeting& meeting) {
  Locals locals(text, meeting);
  locals.forget();
  return locals;
}

Term Locals::localOf(std::uint32_t cell, bool isFloat) {
  const char letter = isFloat ? 'f' : cell >= lengthToWrite ? 'm' : cell >= lengthToRead ? 'n' : 'b';
  return {*text_->locals.insert(fmt::format("{}{}", letter, cell % lengthToRead)).first, isFloat};
}

Term Locals::read(std::uint32_t cell, std::optional<bool> asFloat) {
  if (const auto found = held_.find(cell); found != held_.end()) return localOf(cell, found->second.isFloat);
  if (cell >= lengthToRead) return readLength(cell);
  if (cell < std::min(unchangedBelow_, start_->end) && start_->wanted.insert(cell).second) text_->wantsMore = true;
  const bool isFloat = cell < start_->code->stackBase ? start_->isFloat(cell) : asFloat.value_or(false);
  held_[cell] = {isFloat, false};
  Term local = localOf(cell, isFloat);
  line("{} = w[{}].{};", local.text, cell, isFloat ? "asFloat()" : "bits");
  return local;
}

Term Locals::readLength(std::uint32_t length) {
  const std::uint32_t cell = length % lengthToRead;
  if (unchangedBelow_ == UINT32_MAX && !changedLists_.contains(cell) && start_->wanted.insert(length).second)
    text_->wantsMore = true;
  Term local = localOf(length, false);
  line("{} = {}({});", local.text, length >= lengthToWrite ? "ownLengthOf" : "lengthOf", bits(cell));
  held_[length] = {false, false};
  return local;
}

std::string Locals::lengthIn(std::uint32_t cell, bool forWriting) {
  if (cell < start_->code->stackBase) return bits(cell + (forWriting ? lengthToWrite : lengthToRead));
  return fmt::format("{}({})", forWriting ? "ownLengthOf" : "lengthOf", bits(cell));
}

void Locals::forgetLength(std::uint32_t cell) {
  held_.erase(cell + lengthToRead);
  held_.erase(cell + lengthToWrite);
  changedLists_.insert(cell);
}

void Locals::write(std::uint32_t cell, const Term& value) {
  forgetLength(cell);
  const bool isVariable = cell < start_->code->stackBase;
  const Term local = localOf(cell, isVariable ? start_->isFloat(cell) : value.isFloat);
  if (local.text != value.text) line("{} = {};", local.text, local.isFloat ? value.asFloat() : value.asBits());
  const bool isStored = isVariable && !start_->dirty.contains(cell);
  if (isVariable) text_->writtenVariables.insert(cell);
  if (isStored) line("w[{}].bits = {};", cell, local.asBits());
  held_[cell] = {local.isFloat, !isStored};
}

void Locals::write(std::uint32_t first, const std::vector<Term>& values) {
  if (values.size() == 1) return write(first, values[0]);
  line("{{");
  for (std::size_t i = 0; i < values.size(); ++i) line("const auto v{} = {};", i, values[i].text);
  for (std::uint32_t i = 0; i < values.size(); ++i) write(first + i, Term{fmt::format("v{}", i), values[i].isFloat});
  line("}}");
}

std::string Locals::receive(std::uint32_t cell) {
  held_[cell] = {start_->isFloat(cell), true};
  return localOf(cell, start_->isFloat(cell)).text;
}

void Locals::store(std::uint32_t end) {
  for (auto& [cell, held] : held_) {
    if (cell < end && std::exchange(held.isDirty, false))
      line("w[{}].bits = {};", cell, localOf(cell, held.isFloat).asBits());
  }
}

void Locals::forget(std::uint32_t first) {
  held_.erase(held_.lower_bound(first), held_.end());
  unchangedBelow_ = std::min(unchangedBelow_, first);
}

void Locals::meet(const Meeting& next) {
  for (auto& [cell, held] : held_) {
    if (held.isDirty && cell < next.end && !next.dirty.contains(cell))
      line("w[{}].bits = {};", cell, localOf(cell, held.isFloat).asBits());
  }
  // Reading may add to what this segment wants, which can be the next one too.
  for (const std::uint32_t cell : std::set(next.wanted)) {
    const bool isFloat = next.isFloat(cell);
    const Term value = read(cell, isFloat);
    if (value.isFloat != isFloat)
      line("{} = {};", localOf(cell, isFloat).text, isFloat ? value.asFloat() : value.asBits());
  }
}

} // namespace pxd::detail::native
