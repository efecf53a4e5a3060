#include "reload/mover.hpp"

namespace pxd::detail {

Mover::Known& Mover::known() {
  if (std::exchange(knownRevision_, library_.revision()) != library_.revision() || !known_) known_.emplace();
  return *known_;
}

Conversions& Mover::conversions() { return known().conversions; }

VersionMap* Mover::versionsOf(const Image& old) {
  Known& all = known();
  if (const auto found = all.versions.find(&old); found != all.versions.end()) return &found->second;
  const LoadedModule* module = old.retired ? library_.findModule(old.moduleName) : nullptr;
  const auto isThis = [&](const std::shared_ptr<Image>& version) { return version.get() == &old; };
  if (module == nullptr || std::none_of(module->retired.begin(), module->retired.end(), isThis)) return nullptr;
  return &all.versions.try_emplace(&old, old, *module->image, all.conversions).first->second;
}

const MovePlan& Mover::plan(const Code& old, std::uint32_t pc, Standing standing) {
  VersionMap& versions = *versionsOf(*old.image);
  return known().routines.try_emplace(&old, versions, old, turns_, interpreter_).first->second.plan(pc, standing);
}

/// The value has a reference of its own. Gives false at a limit.
bool Mover::giveValue(const MovePlan::Source& source, const Cell* old, const ModuleTypes& types, Converter& converter,
                      Cell* out) {
  const Type type = source.conversion.to;
  if (source.firstValue == nullptr) {
    if (source.oldCell) return converter.convert(old + *source.oldCell, source.conversion, types, source.name, out);
    return source.isAwaited || static_cast<bool>(makeLiteral(heap_, limits_, types, {}, type, out));
  }
  if (!fromValue(heap_, limits_, *source.firstValue, type, types, out)) return false;
  // A constant that has not changed stays shared with whatever shares it.
  if (type.isCounted() && source.oldCell && source.conversion.keepsBits() && equal(out, old + *source.oldCell, type))
    release(heap_, std::exchange(*out, retain(old[*source.oldCell], type)), type);
  return true;
}

/// Writes a level's variables and operands in their new layout. A level that moves gets references of its own.
bool Mover::fill(const Level& level, const Cell* old, Cell* window, Converter& converter) {
  if (level.plan == nullptr) {
    std::copy_n(old, level.code().stackBase + level.operands(), window);
    return true;
  }
  return std::all_of(level.plan->sources.begin(), level.plan->sources.end(), [&](const MovePlan::Source& source) {
    return giveValue(source, old, level.code().image->types, converter, window + source.cell);
  });
}

void Mover::startClocks(const Instance& instance, const MovePlan& plan, Cell* window) const {
  for (const MovePlan::Source& source : plan.sources) {
    if (!source.isClock) continue;
    const Clock* clock = timing_.clockOf(instance);
    window[source.cell] =
        Cell::ofFloat(static_cast<double>(clock != nullptr ? clock->read(scheduler_.now()) : scheduler_.now()));
  }
}

std::optional<std::string> Mover::move(Instance& instance, std::span<const Level> levels, Converter& converter) {
  Move move{&instance, levels};
  std::optional<std::string> problem = prepare(move, converter);
  problem ? abandon(move) : commit(move);
  return problem;
}

std::optional<std::string> Mover::prepare(Move& move, Converter& converter) {
  auto& [moving, levels, start, oldWindows, newWindows, cells] = move;
  Instance& instance = *moving;
  const Cell* oldStart = levels.front().activation.window;
  start = static_cast<std::size_t>(oldStart - instance.stackBase());
  std::size_t size = 0;
  std::size_t capacity = 0;
  for (const Level& level : levels) {
    oldWindows.push_back(start + static_cast<std::size_t>(level.activation.window - oldStart));
    newWindows.push_back(size);
    capacity = std::max(capacity, size + level.code().windowCells);
    size += level.code().stackBase + level.operands();
  }
  if (auto problem = growStack(heap_, limits_, instance, start + capacity)) return problem;

  cells.resize(size);
  for (std::size_t i = 0; i < levels.size(); ++i) {
    if (!fill(levels[i], instance.stackBase() + oldWindows[i], cells.data() + newWindows[i], converter))
      return "its new values do not fit the limits on memory";
    if (levels[i].plan != nullptr) startClocks(instance, *levels[i].plan, cells.data() + newWindows[i]);
  }
  return std::nullopt;
}

void Mover::abandon(const Move& move) {
  for (std::size_t i = 0; i < move.levels.size() && !move.cells.empty(); ++i) {
    if (move.levels[i].plan == nullptr) continue;
    for (const MovePlan::Source& source : move.levels[i].plan->sources)
      release(heap_, move.cells[move.newWindows[i] + source.cell], source.conversion.to);
  }
}

void Mover::commit(Move& move) {
  auto& [moving, levels, start, oldWindows, newWindows, cells] = move;
  Instance& instance = *moving;
  Cell* base = instance.stackBase();
  for (std::size_t i = 0; i < levels.size(); ++i) {
    const Activation& old = levels[i].activation;
    if (levels[i].plan != nullptr) releaseCells(heap_, {old.code, old.pc, base + oldWindows[i], old.stack});
  }
  for (std::size_t i = 0; i < levels.size(); ++i) {
    const Code& code = levels[i].code();
    if (code.isProgram && levels[i].plan != nullptr && code.routine->name != levels[i].activation.code->routine->name)
      instance.program = library_.programs().indexOf(code.image->moduleName, code.routine->name);
    if (code.isProgram) continue;
    cells[newWindows[i] + code.parameterCells] =
        i == 0 ? base[start + levels[i].activation.code->parameterCells]
               : Cell::ofPointer(&levels[i - 1].code().callBefore(levels[i - 1].pc()));
  }
  std::copy(cells.begin(), cells.end(), base + start);
  instance.window = base + start + newWindows.back();
  instance.standAt(levels.back().code(), levels.back().pc());
}

void Mover::updateOutdated(Instance& instance) {
  Activation activation{instance.code, instance.pc, instance.window, StackId::empty};
  while (!activation.code->image->retired && moveToCaller(activation)) {
  }
  instance.outdated = activation.code->image->retired;
  library_.noteCodeLeft();
}

} // namespace pxd::detail
