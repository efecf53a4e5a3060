#include "reload/bridge.hpp"

#include "interpret/lists.hpp"

#include <pxd/detail/arithmetic.hpp>

namespace pxd::detail {

const Code& Bridge::targetOf(const Code& routine) {
  VersionMap* versions = mover_.versionsOf(*routine.image);
  return versions != nullptr ? versions->targetOf(routine) : routine;
}

bool Bridge::catchUp(Turn& turn, Moment moment) {
  const bool atCrossing = moment != Moment::beforeOpcode;
  Instance& instance = *turn.instance;
  const Code& old = *instance.code;
  const StackId stack = old.stackAt(instance.pc);
  if ((!atCrossing && stack != StackId::empty) || mover_.versionsOf(*old.image) == nullptr) return false;
  // An old caller must get the answer to the old question.
  Activation caller{&old, instance.pc, instance.window, stack};
  if (moveToCaller(caller) && caller.code->image->retired && mover_.versionsOf(*old.image)->answersOtherwise(old))
    return false;
  const Standing standing = !atCrossing                        ? Standing::beforeStatement
                            : moment == Moment::awaitingResult ? Standing::awaiting
                                                               : Standing::afterCrossing;
  const MovePlan& plan = mover_.plan(old, instance.pc, standing);
  if (plan.code == nullptr) return false;
  for (const MovePlan::Source& source : plan.sources) {
    if (source.oldCell && !source.conversion.keepsBits())
      turn.chargeBytes(weightOf(instance.window[*source.oldCell], source.conversion.from));
  }
  turn.chargeWindow(plan.code->stackBase);
  Converter converter(heap_);
  const std::array levels{Level{{&old, instance.pc, instance.window, stack}, &plan}};
  if (mover_.move(instance, levels, converter)) return false;
  mover_.updateOutdated(instance);

  // The reload's report could not tell of these.
  const LogLevel level =
      plan.lost.empty() && !plan.hasDoubt && converter.notes().empty() ? LogLevel::info : LogLevel::warning;
  if (!log_.wants(level)) return true;
  std::string message = "moved to " + toString(describeActivation({plan.code, plan.pc, nullptr, {}}, atCrossing));
  if (!plan.reason.empty()) message += "; " + plan.reason;
  for (const std::string& note : converter.notes()) message += "; " + note;
  log_.note(level, turn, "reload", std::move(message));
  return true;
}

void Bridge::convert(Turn& turn, Cell& value, const Conversion& conversion, std::string_view subject) {
  if (conversion.keepsBits()) return;
  // Converting an item takes about as long as an opcode.
  turn.charge(weightOf(value, conversion.from) / sizeof(Cell));
  // Old code must not fault for a copy that it never asked for. Only one such copy at a time passes the limit.
  const AllowanceScope scope(heap_);
  Converter converter(heap_, !heap_.isOverLimit());
  const std::optional<Cell> converted = converter.convert(value, conversion, subject);
  turn.toll += tolls::conversion + tolls::conversionNote * converter.notes().size();
  if (!converted) turn.failOutOfMemory();
  release(turn, std::exchange(value, converted.value_or(Cell{})), conversion.from);
  for (const std::string& note : converter.notes()) log_.note(LogLevel::warning, turn, "reload", note);
}

bool Bridge::useGlobal(Turn& turn, const Image& old, const Instruction& instruction, Cell* top) {
  const VersionMap* versions = mover_.versionsOf(old);
  const Global& global = old.module().globals[instruction.operand];
  const std::optional<std::uint32_t> index = versions != nullptr ? versions->findGlobal(global.name) : std::nullopt;
  if (!index) return false;
  const Image& newest = versions->newest();
  GlobalSlot& slot = *newest.globals[*index];
  const Type type = newest.module().globals[*index].type;
  if (!slot.continues(*old.globals[instruction.operand])) return false;
  const std::optional<Conversion> toNewest = versions->widening(global.type, type);
  if (!toNewest) return false;
  const Conversion toOld =
      mover_.conversions().backward({newest.module().types, type}, {old.module().types, global.type});

  if (instruction.opcode == Opcode::gload) {
    convert(turn, *top = retain(slot.cell, slot.type), toOld, global.name);
  } else if (instruction.opcode == Opcode::gstore) {
    convert(turn, top[-1], *toNewest, global.name);
    release(turn, turn.aborted ? top[-1] : std::exchange(slot.cell, top[-1]), type);
  } else {
    changePlace(turn, instruction, top, slot.cell, *toNewest, toOld, global.name);
  }
  return true;
}

void Bridge::changePlace(Turn& turn, const Instruction& instruction, Cell* top, Cell& variable,
                         const Conversion& toNewest, const Conversion& toOld, std::string_view name) {
  const Opcode opcode = instruction.opcode;
  const bool removes = opcode == Opcode::listPop || opcode == Opcode::listRemove;
  const unsigned depth = instruction.indices + (opcode == Opcode::set || opcode == Opcode::update ? 0U : 1U);
  const Cell given = removes ? Cell{} : *--top;
  std::optional<std::int32_t> index;
  if (opcode == Opcode::listInsert || opcode == Opcode::listRemove) index = (--top)->asInt();
  top -= instruction.indices;
  Cell value = given;
  if (!removes) convert(turn, value, toNewest.ofItems(depth), name);
  Place place(turn, variable, toNewest.to.erased(), {top, instruction.indices});
  if (opcode == Opcode::set) {
    place.set(value);
    return;
  }
  if (!removes && opcode != Opcode::update) {
    place.insert(index, value);
    return;
  }
  const Opcode combine = instruction.combine;
  if (removes) {
    *top = place.remove(index);
  } else if (toNewest.ofItems(depth).to != Type::real || toNewest.ofItems(depth).from == Type::real) {
    *top = place.update(combine, value);
  } else if (combine == Opcode::iadd || combine == Opcode::isub || combine == Opcode::imul) {
    *top = place.update(combine == Opcode::iadd   ? Opcode::fadd
                        : combine == Opcode::isub ? Opcode::fsub
                                                  : Opcode::fmul,
                        value);
  } else {
    // No opcode does this to floats, so it is done to the int that old code sees.
    *top = place.update(Opcode::fmul, Cell::ofFloat(1));
    if (dividesInts(combine) && given.bits == 0) turn.fail("division by zero");
    if (!turn.aborted) place.set(Cell::ofFloat(computeInt(combine, floatToInt(top->asFloat()), given.asInt())));
  }
  convert(turn, *top, toOld.ofItems(depth), name);
}

void Bridge::passResult(Turn& turn, const Code& callee, const Code& expected, Cell& result) {
  const DeclaredType given(callee.image->module().types, callee.routine->result);
  const DeclaredType wanted(expected.image->module().types, expected.routine->result);
  const Conversion conversion = expected.image->retired ? mover_.conversions().backward(given, wanted)
                                                        : mover_.conversions().between(given, wanted);
  if (conversion.renumbering != nullptr) convert(turn, result, conversion, callee.routine->name);
}

DeclaredType Bridge::presentForm(const Image& old, Type type) {
  const TypeEntry* own = old.module().types.entryOf(type);
  const VersionMap* versions = own != nullptr ? mover_.versionsOf(old) : nullptr;
  if (versions == nullptr) return {nullptr, type};
  const TypeEntry* declared = bindings_.enums().find(own->name);
  return {declared != nullptr ? declared : versions->findEnum(own->name), type};
}

void Bridge::passToEngine(Turn& turn, const Image& old, const Extern& callee, Cell* arguments) {
  for (const Parameter& parameter : callee.parameters) {
    const DeclaredType present = presentForm(old, parameter.type);
    convert(turn, *arguments++, mover_.conversions().between({old.module().types, parameter.type}, present),
            callee.name);
  }
}

void Bridge::passFromEngine(Turn& turn, const Image& old, const Extern& callee, Cell& result) {
  const DeclaredType present = presentForm(old, callee.result);
  convert(turn, result, mover_.conversions().backward(present, {old.module().types, callee.result}), callee.name);
}

/// An event's argument is an int to the verifier. It counts as an enum where the first listener takes one that the old
/// code knows too.
void Bridge::passToListeners(Turn& turn, const Image& old, std::string_view event,
                             std::span<const EventArgument> arguments, Cell* cells) {
  const std::span<const std::uint32_t> listeners = library_.triggered(Trigger::event, event);
  const VersionMap* versions = mover_.versionsOf(old);
  const auto first = std::find_if(listeners.begin(), listeners.end(),
                                  [&](std::uint32_t program) { return library_.codeOf(program)->parameterCount > 0; });
  if (first == listeners.end() || versions == nullptr) return;
  const Code& listener = *library_.codeOf(*first);
  for (std::size_t i = 0; i < std::min<std::size_t>(arguments.size(), listener.parameterCount); ++i) {
    const DeclaredType wanted(listener.image->module().types, listener.routine->parameters[i].type);
    if (wanted.entry == nullptr || wanted.type != arguments[i].type) continue;
    convert(turn, cells[i],
            mover_.conversions().between({versions->findOldEnum(wanted.entry->name), wanted.type}, wanted), event);
  }
}

} // namespace pxd::detail
