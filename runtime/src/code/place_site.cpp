#include "code/place_site.hpp"

#include "code/image.hpp"

namespace pxd::detail {
namespace {

bool takesPosition(Opcode opcode) { return opcode == Opcode::listInsert || opcode == Opcode::listRemove; }
bool takesValue(Opcode opcode) {
  return keepsLastOperand(opcode) || opcode == Opcode::mapRemove || opcode == Opcode::listSortBy;
}

void addFieldStep(PlaceSite& site, std::uint32_t field) {
  const Type holder = site.held;
  site.held = site.types->table().fieldType(holder, field);
  site.steps.push_back({holder.isVector() ? PlaceStep::part : PlaceStep::field, false,
                        site.types->cellOfField(holder, field), holder, site.held, field});
}

void addItemStep(PlaceSite& site, const PlaceOperand& key) {
  const Type holder = site.held;
  site.held = holder.isList() ? holder.element() : site.types->table().valueOf(holder);
  site.steps.push_back({holder.isList() ? PlaceStep::item : PlaceStep::key, key.isOwned, key.cell, holder, site.held});
}

std::uint32_t resultWidthOf(Opcode opcode, Type held) {
  if (opcode == Opcode::listPop || opcode == Opcode::listRemove) return held.element().width();
  return info(opcode).pushes == "*" ? held.width() : static_cast<std::uint32_t>(info(opcode).pushes.size());
}

} // namespace

bool keepsLastOperand(Opcode opcode) {
  return opcode == Opcode::set || opcode == Opcode::update || opcode == Opcode::listPush ||
         opcode == Opcode::listInsert || opcode == Opcode::mapGetOr;
}

std::uint32_t countOperands(const Instruction& instruction) {
  const Opcode opcode = instruction.opcode;
  std::uint32_t count = (takesPosition(opcode) ? 1U : 0U) + (takesValue(opcode) ? 1U : 0U);
  if (readsInside(opcode)) return count + (opcode == Opcode::getField ? 1 : 2);
  for (std::size_t step = 0; step < instruction.indices; ++step) count += instruction.fieldAt(step) ? 0U : 1U;
  return count;
}

void planPlace(PlaceSite& site, const Code& code, const Instruction& instruction,
               std::span<const PlaceOperand> operands, std::uint32_t result) {
  const Opcode opcode = instruction.opcode;
  const PlaceOperand* next = operands.data();
  site.opcode = opcode;
  site.combine = instruction.combine;
  site.types = &code.image->types;
  site.steps.clear();
  site.global = instruction.global ? code.image->globals[instruction.operand]->cells.data() : nullptr;
  site.ownsVariable = readsInside(opcode) && next->isOwned;
  if (readsInside(opcode)) {
    site.variable = next->cell;
    site.held = site.type = next++->type;
    opcode == Opcode::getField ? addFieldStep(site, instruction.operand) : addItemStep(site, *next++);
  } else {
    site.variable = instruction.global ? 0 : code.cellOf(instruction);
    site.held = site.type = instruction.type;
    for (std::size_t step = 0; step < instruction.indices; ++step) {
      const std::optional<std::uint32_t> field = instruction.fieldAt(step);
      field ? addFieldStep(site, *field) : addItemStep(site, *next++);
    }
  }
  if (takesPosition(opcode)) site.index = next++->cell;
  site.value = takesValue(opcode) ? *next : PlaceOperand{};
  site.result = result;
  site.resultWidth = resultWidthOf(opcode, site.held);
}

} // namespace pxd::detail
