#include "reload/bridge.hpp"

#include "code/handed_back.hpp"

namespace pxd::detail {
namespace {

/// A plan is paid for whenever it is used, since a save does not keep which have been made.
void chargePlan(Turn& turn, const MovePlan& plan) {
  constexpr std::uint64_t freeVariables = 32;
  constexpr std::uint64_t tollOfVariable = 8;
  turn.toll += tollOfVariable * (std::max(plan.compared, freeVariables) - freeVariables);
  if (plan.code == nullptr) turn.chargeWindow(static_cast<std::uint32_t>(plan.compared));
}

} // namespace

Conversions::PresentEnum presentEnums(const Bindings& bindings, const VersionMap& versions) {
  return [&bindings, &versions](const TypeEntry& own) {
    const TypeEntry* declared = bindings.enums().find(own.name);
    return declared != nullptr ? declared : versions.findEnum(own.name);
  };
}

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
  if (old.regionAt(instance.pc).isShared) return false;
  // An old caller must get the answer to the old question.
  Activation caller{&old, instance.pc, instance.window, stack};
  if (moveToCaller(caller) && caller.code->image->retired && mover_.versionsOf(*old.image)->answersOtherwise(old))
    return false;
  const Standing standing = !atCrossing                        ? Standing::beforeStatement
                            : moment == Moment::awaitingResult ? Standing::awaiting
                                                               : Standing::afterCrossing;
  const MovePlan& plan = mover_.plan(old, instance.pc, standing);
  chargePlan(turn, plan);
  if (plan.code == nullptr) return false;
  for (const MovePlan::Source& source : plan.sources) {
    if (source.oldCell && !source.conversion.keepsBits())
      turn.chargeBytes(weightOf(instance.window[*source.oldCell], source.conversion.from));
  }
  turn.chargeWindow(plan.code->stackBase);
  Converter converter(heap_, limits_);
  const std::array levels{Level{{&old, instance.pc, instance.window, stack}, &plan}};
  if (mover_.move(instance, levels, converter)) return false;
  mover_.updateOutdated(instance);
  if (Strand* strand = turn.turns.strands().find(instance); strand != nullptr && strand->listener != nullptr)
    mailboxes_.refresh(*strand);
  noteMove(turn, plan, atCrossing, converter);
  return true;
}

void Bridge::catchUp(Turn& turn, Strand& root) {
  Converter converter(heap_, limits_);
  const bool hasMoved =
      !trees_.move(*root.instance, converter, [&](const Image& old) { return mover_.versionsOf(old) != nullptr; });
  for (const TreeMove::Member& member : trees_.members()) {
    for (std::size_t i = 0; i < member.levels.size(); ++i) {
      turn.toll += tolls::conversion + tolls::walking(member.levels[i].code().windowCells);
      if (member.plans[i] != nullptr) chargePlan(turn, *member.plans[i]);
      if (hasMoved && member.levels[i].plan != nullptr) noteMove(turn, *member.plans[i], true, converter);
    }
  }
}

void Bridge::noteMove(Turn& turn, const MovePlan& plan, bool atCrossing, const Converter& converter) {
  const LogLevel level =
      plan.lost.empty() && !plan.hasDoubt && converter.notes().empty() ? LogLevel::info : LogLevel::warning;
  if (!log_.wants(level)) return;
  std::string message = "moved to " + toString(describeActivation({plan.code, plan.pc, nullptr, {}}, atCrossing));
  if (!plan.reason.empty()) message += "; " + plan.reason;
  for (const std::string& note : converter.notes()) message += "; " + note;
  log_.note(level, turn, "reload", std::move(message));
}

void Bridge::convert(Turn& turn, Cell& value, const Conversion& conversion, const Image& target,
                     std::string_view subject) {
  if (conversion.keepsBits()) return;
  // Converting an item takes about as long as an opcode.
  turn.charge(weightOf(value, conversion.from) / sizeof(Cell));
  // Old code must not fault for a copy that it never asked for. Only one such copy at a time passes the limit.
  const AllowanceScope scope(heap_);
  Converter converter(heap_, limits_, !heap_.isOverLimit());
  const std::optional<Cell> converted = converter.convert(value, conversion, target.types, subject);
  turn.toll += tolls::conversion + tolls::conversionNote * converter.notes().size();
  if (!converted) turn.fail(converter.problem());
  release(turn, std::exchange(value, converted.value_or(Cell{})), conversion.from);
  for (const std::string& note : converter.notes()) log_.note(LogLevel::warning, turn, "reload", note);
}

void Bridge::pass(Turn& turn, Cell& value, const Image& from, Type given, const Image& to, Type wanted,
                  std::string_view subject) {
  // Between two modules, a struct may lie alike and have another name.
  if (given.needsTable() && !isAlike(from.module().types, given, to.module().types, wanted)) {
    if (from.types.isSame(given, to.types, wanted)) return;
    turn.fail("a value for '" + std::string(subject) + "' has a type that its module no longer has");
    return release(turn, std::exchange(value, {}), given);
  }
  const DeclaredType source(from.module().types, given);
  const DeclaredType target(to.module().types, wanted);
  Conversions& conversions = mover_.conversions(from, to);
  const Conversion conversion = to.retired ? conversions.backward(source, target) : conversions.between(source, target);
  if (conversion.renumbering != nullptr || conversion.reshaping != nullptr)
    convert(turn, value, conversion, to, subject);
}

void Bridge::passResult(Turn& turn, const Code& callee, const CallSite& site, Cell* handedBack) {
  const HandedBack given(callee);
  const HandedBack wanted(site);
  for (std::size_t i = 0; i < given.parts.size(); handedBack += given.parts[i++].type.width())
    pass(turn, *handedBack, *given.image, given.parts[i].type, *wanted.image, wanted.parts[i].type,
         callee.routine->name);
}

void Bridge::passArguments(Turn& turn, const Image& caller, Type function, const Code& callee, Cell* arguments) {
  const std::vector<TypeMember>& members = caller.module().types.membersOf(function);
  for (std::uint32_t i = 0; i + 1 < members.size(); ++i) {
    const Parameter& parameter = callee.routine->parameters[i];
    pass(turn, arguments[callee.cellOf(i)], caller, members[i + 1].type, *callee.image, parameter.type, parameter.name);
  }
}

void Bridge::passToImport(Turn& turn, const Image& old, const Extern& import, const Code& callee, Cell* arguments) {
  for (std::uint32_t i = 0; i < callee.parameterCount; ++i) {
    const Parameter& parameter = callee.routine->parameters[i];
    pass(turn, arguments[callee.cellOf(i)], old, import.parameters[i].type, *callee.image, parameter.type,
         parameter.name);
  }
}

void Bridge::passToEngine(Turn& turn, const Image& old, const Extern& callee, Cell* arguments) {
  const VersionMap* versions = mover_.versionsOf(old);
  if (versions == nullptr) return;
  for (const Parameter& parameter : callee.parameters) {
    convert(
        turn, *arguments,
        mover_.otherConversions().toEngine({old.module().types, parameter.type}, presentEnums(bindings_, *versions)),
        old, callee.name);
    arguments += parameter.type.width();
  }
}

void Bridge::passFromEngine(Turn& turn, const Image& old, const Extern& callee, Cell& result) {
  const VersionMap* versions = mover_.versionsOf(old);
  if (versions == nullptr) return;
  convert(turn, result,
          mover_.otherConversions().fromEngine({old.module().types, callee.result}, presentEnums(bindings_, *versions)),
          old, callee.name);
}

} // namespace pxd::detail
