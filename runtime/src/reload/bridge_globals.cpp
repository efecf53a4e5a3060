// Old code's work on a global whose type has changed. It is done to the newest global, at the same place in it.

#include "interpret/place_work.hpp"
#include "reload/bridge.hpp"
#include "support/short_name.hpp"

#include <pxd/detail/arithmetic.hpp>

#include <fmt/core.h>

namespace pxd::detail {

/// Follows the steps of one site through both versions' types.
class Bridge::NewerPlace {
public:
  NewerPlace(Bridge& bridge, Turn& turn, const VersionMap& versions, std::string_view name, const Conversion& toNewest,
             const Conversion& toOld)
      : bridge_(bridge), turn_(turn), old_(versions.old()), newest_(versions.newest()), name_(name),
        toNewest_(toNewest), toOld_(toOld) {}

  void run(const PlaceSite& old, Cell* window, GlobalSlot& slot) {
    site_ = old;
    site_.global = slot.cells.data();
    site_.type = toNewest_.to.erased();
    site_.types = &newest_.types;
    site_.steps.clear();
    std::size_t taken = 0;
    while (taken < old.steps.size() && takeStep(old.steps[taken], window)) ++taken;
    if (taken == old.steps.size()) {
      work(old, window);
    } else {
      workOnLostField(old, taken, window);
    }
    for (const PlaceStep& step : site_.steps) {
      if (step.kind == PlaceStep::key) release(turn_, window[step.cell], newest_.module().types.keyOf(step.holder));
    }
    copyCells(result_.data(), old.resultWidth, window + old.result);
  }

private:
  /// Gives false at a field that the newest version does not have. A key is converted where it lies.
  bool takeStep(PlaceStep step, Cell* window) {
    step.holder = toNewest_.to.erased();
    step.isOwned = false;
    if (step.kind == PlaceStep::item) {
      enter(toNewest_.ofItems(1), toOld_.ofItems(1));
    } else if (step.kind == PlaceStep::part) {
      enter({Type::real, Type::real}, {Type::real, Type::real});
    } else if (step.kind == PlaceStep::key) {
      bridge_.convert(turn_, window[step.cell], toNewest_.reshaping->parts[0].conversion, newest_, name_);
      enter(toNewest_.reshaping->parts[1].conversion, toOld_.reshaping->parts[1].conversion);
    } else {
      const std::vector<Reshaping::Part>& parts = toNewest_.reshaping->parts;
      const auto found = std::find_if(parts.begin(), parts.end(),
                                      [&](const Reshaping::Part& part) { return part.source == step.number; });
      if (found == parts.end()) return false;
      const Conversion back = toOld_.reshaping->parts[step.number].conversion;
      step.number = static_cast<std::uint32_t>(found - parts.begin());
      step.cell = newest_.types.cellOfField(step.holder, step.number);
      enter(found->conversion, back);
    }
    step.inner = toNewest_.to.erased();
    site_.steps.push_back(step);
    return true;
  }

  void enter(Conversion toNewest, Conversion toOld) {
    toNewest_ = toNewest;
    toOld_ = toOld;
  }

  /// The result lands on the first key, so it is kept aside until the keys are given up.
  Cells runOnce(Cell* window) {
    Cells keys{};
    Cells result{};
    copyCells(window + site_.result, site_.resultWidth, keys.data());
    runPlace(turn_, bridge_.counters_, site_, window);
    copyCells(window + site_.result, site_.resultWidth, result.data());
    copyCells(keys.data(), site_.resultWidth, window + site_.result);
    return result;
  }

  void work(const PlaceSite& old, Cell* window) {
    const Opcode opcode = old.opcode;
    site_.held = toNewest_.to.erased();
    const bool usesItem = opcode == Opcode::listPush || opcode == Opcode::listInsert || opcode == Opcode::listPop ||
                          opcode == Opcode::listRemove;
    if (usesItem) enter(toNewest_.ofItems(1), toOld_.ofItems(1));
    if (opcode == Opcode::mapRemove) toNewest_ = toNewest_.reshaping->parts[0].conversion;
    const Cell given = window[old.value.cell];
    if (keepsLastOperand(opcode) || opcode == Opcode::mapRemove) {
      bridge_.convert(turn_, window[old.value.cell], toNewest_, newest_, name_);
      site_.value.type = toNewest_.to.erased();
    }
    if (turn_.aborted) {
      if (old.value.isOwned) release(turn_, window[old.value.cell], site_.value.type);
      return;
    }
    const bool hasWidened = opcode == Opcode::update && toNewest_.to == Type::real && toNewest_.from != Type::real;
    result_ = hasWidened ? updateAsInt(given.asInt(), window) : runOnce(window);
    if (old.resultWidth > 0 && opcode != Opcode::mapRemove && opcode != Opcode::listSortBy)
      bridge_.convert(turn_, result_[0], toOld_, old_, name_);
  }

  /// For an int that has become a float.
  Cells updateAsInt(std::int32_t operand, Cell* window) {
    const Opcode combine = site_.combine;
    if (combine == Opcode::iadd || combine == Opcode::isub || combine == Opcode::imul) {
      site_.combine = combine == Opcode::iadd ? Opcode::fadd : combine == Opcode::isub ? Opcode::fsub : Opcode::fmul;
      return runOnce(window);
    }
    // No opcode does this to floats, so it is done to the int that old code sees.
    site_.combine = Opcode::fmul;
    window[site_.value.cell] = Cell::ofFloat(1);
    const Cells before = runOnce(window);
    if (dividesInts(combine) && operand == 0) turn_.fail("division by zero");
    if (turn_.aborted) return before;
    site_.opcode = Opcode::set;
    window[site_.value.cell] = Cell::ofFloat(computeInt(combine, floatToInt(before[0].asFloat()), operand));
    runOnce(window);
    return before;
  }

  /// The rest of the steps go into a struct that has its first values, and is then thrown away.
  void workOnLostField(const PlaceSite& old, std::size_t taken, Cell* window) {
    const PlaceStep& step = old.steps[taken];
    const TypeTable& table = old_.module().types;
    bridge_.log_.note(
        LogLevel::warning, turn_, "reload",
        fmt::format("old code uses the field '{}' of {} in '{}', which is gone; it has its first value there, "
                    "and a change of it is lost",
                    shortName(table.fieldName(step.holder, step.number)), shortName(table.describe(step.holder)),
                    shortName(name_)));
    Cell scratch{};
    if (const Result<> made = makeLiteral(bridge_.heap_, bridge_.limits_, old_.types, {}, step.holder, &scratch); !made)
      turn_.fail(made.error().message);
    turn_.toll += tolls::conversion + tolls::conversionNote;
    turn_.charge(weightOf(scratch, step.holder) / sizeof(Cell));
    PlaceSite rest = old;
    rest.global = &scratch;
    rest.type = step.holder;
    rest.steps.erase(rest.steps.begin(), rest.steps.begin() + static_cast<std::ptrdiff_t>(taken));
    std::swap(site_, rest);
    result_ = runOnce(window);
    std::swap(site_, rest);
    release(turn_, scratch, step.holder);
  }

  Bridge& bridge_;
  Turn& turn_;
  const Image& old_;
  const Image& newest_;
  std::string_view name_;
  Conversion toNewest_; ///< These two are of the place that the steps so far have reached.
  Conversion toOld_;
  PlaceSite site_;
  Cells result_{};
};

bool Bridge::useGlobal(Turn& turn, const Image& old, std::uint32_t global, const PlaceSite& site, Cell* window) {
  const VersionMap* versions = mover_.versionsOf(old);
  const Global& declared = old.module().globals[global];
  const std::optional<std::uint32_t> index = versions != nullptr ? versions->findGlobal(declared.name) : std::nullopt;
  if (!index) return false;
  const Image& newest = versions->newest();
  GlobalSlot& slot = *newest.globals[*index];
  const Type type = newest.module().globals[*index].type;
  if (!slot.continues(*old.globals[global])) return false;
  const std::optional<Conversion> toNewest = versions->widening(declared.type, type);
  if (!toNewest) return false;
  const Conversion toOld =
      versions->conversions().backward({newest.module().types, type}, {old.module().types, declared.type});
  NewerPlace(*this, turn, *versions, declared.name, *toNewest, toOld).run(site, window, slot);
  return true;
}

} // namespace pxd::detail
