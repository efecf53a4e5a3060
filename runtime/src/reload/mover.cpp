#include "reload/mover.hpp"

namespace pxd::detail {

bool Mover::isCurrent(const Known& known) const {
  const std::shared_ptr<Image> old = known.old.lock();
  const LoadedModule* module = old != nullptr ? library_.findModule(old->moduleName) : nullptr;
  return module != nullptr && module->image == known.newest.lock() && module->has(*old);
}

Mover::Known* Mover::knownOf(const Image& old) {
  auto found = known_.find(&old);
  if (found != known_.end() && found->second.revision == library_.revision()) return &found->second;
  if (found == known_.end() || !isCurrent(found->second)) {
    const LoadedModule* module = old.retired ? library_.findModule(old.moduleName) : nullptr;
    if (module == nullptr) return nullptr;
    const auto version = std::find_if(module->retired.begin(), module->retired.end(),
                                      [&](const std::shared_ptr<Image>& each) { return each.get() == &old; });
    if (version == module->retired.end()) return nullptr;
    known_.erase(&old);
    found = known_.try_emplace(&old, *version, module->image).first;
  }
  found->second.revision = library_.revision();
  return &found->second;
}

VersionMap* Mover::versionsOf(const Image& old) {
  Known* known = knownOf(old);
  return known != nullptr ? &known->versions : nullptr;
}

Conversions& Mover::conversions(const Image& one, const Image& other) {
  Known* known = knownOf(one.retired ? one : other);
  const bool isOfBoth = known != nullptr && &known->versions.newest() == (one.retired ? &other : &one);
  return isOfBoth ? known->conversions : otherConversions();
}

Conversions& Mover::otherConversions() {
  if (std::exchange(otherRevision_, library_.revision()) != library_.revision() || !otherConversions_)
    otherConversions_.emplace();
  return *otherConversions_;
}

RoutinePlanner& Mover::plannerOf(Known& known, const Code& old) {
  return known.routines.try_emplace(&old, known.versions, old, turns_, interpreter_).first->second;
}

const MovePlan& Mover::plan(const Code& old, std::uint32_t pc, Standing standing) {
  return plannerOf(*knownOf(*old.image), old).plan(pc, standing);
}

void Mover::matchOldCode() {
  forgetStale();
  for (const LoadedModule& module : library_.modules()) {
    for (const std::shared_ptr<Image>& old : module.retired) {
      Known& known = *knownOf(*old);
      if (known.isMatched) continue;
      known.versions.prepare();
      for (const Code& code : old->routines) plannerOf(known, code);
      known.isMatched = true;
    }
  }
}

void Mover::forgetStale() {
  std::erase_if(known_, [&](const auto& each) { return !isCurrent(each.second); });
  if (otherRevision_ != library_.revision()) otherConversions_.reset();
}

void Mover::forget(const Image& newest) {
  std::erase_if(known_, [&](const auto& each) { return each.second.newest.lock().get() == &newest; });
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
  converter.clearProblem();
  for (std::size_t i = 0; i < levels.size(); ++i) {
    if (!fill(levels[i], instance.stackBase() + oldWindows[i], cells.data() + newWindows[i], converter))
      return "its new values do not fit the limits on memory" +
             (converter.problem().empty() ? "" : ": " + converter.problem());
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
