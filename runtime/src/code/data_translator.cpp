#include "code/data_translator.hpp"

namespace pxd::detail {
namespace {

/// Fills in the site's short cuts, and gives the path by which the fast path reaches its place, if it has one.
std::optional<Path> findPath(PlaceSite& site) {
  std::span<const PlaceStep> steps = site.steps;
  if (!steps.empty() && steps.back().kind == PlaceStep::part) {
    site.offset = steps.back().cell;
    steps = steps.first(steps.size() - 1);
  }
  if (steps.empty() || site.ownsVariable) return std::nullopt;
  const PlaceStep& first = steps.front();
  site.key = first.cell;
  if (steps.back().kind == PlaceStep::field) site.offset += steps.back().cell;
  if (steps.size() > 1) {
    const bool isFieldOfItem = steps.size() == 2 && first.kind == PlaceStep::item && steps[1].kind == PlaceStep::field;
    return isFieldOfItem ? std::optional(Path::itemField) : std::nullopt;
  }
  site.stride = first.inner.width();
  if (first.kind != PlaceStep::key) return first.kind == PlaceStep::item ? Path::item : Path::field;
  const Type key = site.types->table().keyOf(first.holder);
  site.hasTextKey = key == Type::string;
  site.ownsKey = first.isOwned;
  return key.isContainer() ? std::nullopt : std::optional(Path::key);
}

/// `get`, `set` or `update`, if the fast path does the site's work by itself.
std::optional<Opcode> findQuickWork(PlaceSite& site) {
  const Opcode opcode = site.opcode;
  if (opcode == Opcode::get || opcode == Opcode::getField || opcode == Opcode::listGet || opcode == Opcode::mapGet ||
      (opcode == Opcode::mapGetOr && !site.value.isOwned))
    return Opcode::get;
  if (opcode == Opcode::set && !site.held.isCounted()) return opcode;
  const Opcode combine = site.combine;
  const bool subtracts = combine == Opcode::isub || combine == Opcode::fsub || combine == Opcode::vsub;
  site.floatSign = site.sign = subtracts ? -1 : 1;
  const bool adds = combine == Opcode::iadd || combine == Opcode::fadd || combine == Opcode::vadd;
  return adds || subtracts ? std::optional(Opcode::update) : std::nullopt;
}

Cargo cargoOf(Type type, Opcode work) {
  if (type.isVector()) return type.width() == 3 ? Cargo::vector3 : Cargo::vector2;
  return type.isCounted() || (work == Opcode::update && type == Type::real) ? Cargo::other : Cargo::plain;
}

Op placeOp(PlaceSite& site) {
  const std::optional<Path> path = findPath(site);
  const std::optional<Opcode> work = findQuickWork(site);
  if (!path || !work) return {.kind = OpKind::place, .k = Cell::ofPointer(&site)};
  return {findKind(OpShape::ofPlace(*work, *path)),
          0,
          false,
          site.result,
          site.value.cell,
          static_cast<std::uint32_t>(cargoOf(site.held, *work)),
          Cell::ofPointer(&site)};
}

OpKind vectorKind(Opcode opcode, Type type) { return findKind(OpShape::ofVectors(opcode, type.width())); }

} // namespace

void DataTranslator::pushZeroVector(Type type) {
  out_.pushConstant({}, Type::real);
  calculate({Opcode::vecSplat, type});
}

void DataTranslator::calculate(const Instruction& instruction) {
  const Opcode opcode = instruction.opcode;
  if (opcode == Opcode::vecNew) return newVector(instruction.type);
  if (info(opcode).pops != "*" && opcode != Opcode::vecSplat) {
    return calculateAtHome(opcode, static_cast<std::uint32_t>(info(opcode).pops.size()),
                           typeOfLetter(info(opcode).pushes[0]));
  }
  StackValue right = out_.pop();
  if (opcode == Opcode::vecSplat) {
    out_.write({.kind = vectorKind(opcode, instruction.type), .a = right.home, .b = out_.cellOf(right)});
    out_.pushResult(instruction.type);
  } else if (opcode == Opcode::vlength) {
    out_.write({.kind = vectorKind(opcode, right.type), .a = right.home, .b = right.cell});
    out_.pushResult(Type::real);
  } else if (opcode == Opcode::vneg || opcode == Opcode::vnormalize) {
    out_.push(right);
    calculateAtHome(opcode, 1, right.type);
  } else if (const StackValue left = out_.pop(); opcode == Opcode::vcross || opcode == Opcode::vlerp) {
    out_.push(left);
    out_.push(right);
    const bool givesFloat = opcode == Opcode::vcross && left.type == vec2Type;
    calculateAtHome(opcode, opcode == Opcode::vlerp ? 3 : 2, givesFloat ? Type::real : left.type);
  } else {
    combineVectors(opcode, left, right, left.home);
    out_.pushResult(combinesVectors(opcode) ? left.type : Type::real);
  }
}

void DataTranslator::newVector(Type type) {
  for (StackValue& part : out_.popMany(type.width())) out_.sendHome(part);
  out_.pushResult(type);
}

/// A vector that the last op has made of one number is read as that number.
void DataTranslator::combineVectors(Opcode opcode, StackValue left, StackValue right, std::uint32_t result) {
  const std::uint32_t width = left.type.width();
  const OpKind splat = vectorKind(Opcode::vecSplat, left.type);
  if (opcode == Opcode::vmul && out_.maker(left, splat) != nullptr && right.cell != left.cell) std::swap(left, right);
  Op op{vectorKind(opcode, left.type), 0, false, result, left.cell, right.cell};
  if ((opcode == Opcode::vmul || opcode == Opcode::vdiv) && out_.maker(right, splat) != nullptr &&
      right.cell != left.cell) {
    op.kind = findKind(OpShape::ofVectorAndCell(opcode, width));
    op.c = out_.takeLastOp().b;
    if (op.c == right.home && opcode == Opcode::vmul && out_.maker(right, OpKind::constant) != nullptr) {
      op.kind = findKind(OpShape::ofVectorAndConstant(opcode, width));
      op.k = out_.takeLastOp().k;
    }
  }
  out_.write(op);
}

void DataTranslator::calculateAtHome(Opcode opcode, std::uint32_t count, Type result) {
  const std::span<StackValue> operands = out_.popMany(count);
  for (StackValue& operand : operands) out_.sendHome(operand);
  out_.write(
      {OpKind::calculate, 0, false, operands[0].home, static_cast<std::uint32_t>(opcode), operands[0].type.width()});
  out_.pushResult(result);
}

void DataTranslator::takePart(std::uint32_t part) {
  const StackValue vector = out_.pop();
  if (vector.kind == StackValue::borrowed) return out_.pushBorrowed(vector.cell + part, Type::real);
  // Even the first is moved, so that the last op is one that has made just this float.
  out_.write({.kind = OpKind::move, .a = vector.home, .b = vector.home + part});
  out_.pushResult(Type::real);
}

void DataTranslator::useOwnVector(std::uint32_t cell, const Instruction& instruction, bool isDropped) {
  const Type type = instruction.indices == 0 ? instruction.type : Type::real;
  if (instruction.indices != 0) cell += *instruction.fieldAt(0);
  if (instruction.opcode == Opcode::get) return out_.pushBorrowed(cell, type);
  if (instruction.opcode == Opcode::set) return out_.store(cell);
  StackValue value = out_.pop();
  out_.sendBorrowersHome(cell, type.width());
  if (isDropped && type.isVector()) {
    combineVectors(instruction.combine, {StackValue::borrowed, type, 0, cell}, value, cell);
    out_.pushBorrowed(cell, type);
    return;
  }
  out_.sendHome(value);
  out_.write({OpKind::exchangeCombined,
              0,
              false,
              value.home,
              cell,
              type.width(),
              {static_cast<std::uint64_t>(instruction.combine)}});
  out_.pushResult(type);
}

void DataTranslator::usePlace(const Code& code, const Instruction& instruction, bool isDropped) {
  const Opcode opcode = instruction.opcode;
  if (opcode == Opcode::getField && out_.topType().isVector()) return takePart(instruction.operand);
  if (usesSlot(instruction) && instruction.type.isVector())
    return useOwnVector(code.cellOf(instruction), instruction, isDropped);
  const std::span<StackValue> values = out_.popMany(countOperands(instruction));
  if (keepsLastOperand(opcode) && values.back().type.isCounted()) out_.sendHome(values.back());
  // The keys by which a list is sorted may be that very list, which is then shared.
  if (opcode == Opcode::listSortBy) out_.sendHome(values.back());
  operands_.clear();
  for (StackValue& value : values) {
    const std::uint32_t cell = out_.cellOf(value);
    operands_.push_back({cell, value.type, value.kind == StackValue::atHome && value.type.isCounted()});
  }
  PlaceSite& site = image_.placeSites.emplace_back();
  planPlace(site, code, instruction, operands_, out_.topCell());
  out_.finish(placeOp(site));
}

void DataTranslator::newStruct(Type type) {
  const Shape& shape = image_.types.shapeOf(type);
  out_.finish({.kind = OpKind::newStruct, .a = out_.topCell() - shape.cells, .k = Cell::ofPointer(&shape)});
}

} // namespace pxd::detail
