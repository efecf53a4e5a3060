// Swapping a module's code under its running instances.

#include "reload/reload.hpp"

#include "interpret/interpreters.hpp"

#include <pxd/detail/files.hpp>

#include <fmt/core.h>

#include <unordered_set>

namespace pxd::detail {
namespace {

const Image* newestVersionOf(const Machine& machine, const Image& image) {
  const LoadedModule* module = image.retired ? machine.library.findModule(image.moduleName) : nullptr;
  return module != nullptr ? module->image.get() : nullptr;
}

/// One of the innermost activations of an instance, and its plan if it moves.
struct Level {
  Activation activation;
  const MovePlan* plan;

  const Code& code() const { return plan != nullptr ? *plan->code : *activation.code; }
  std::uint32_t pc() const { return plan != nullptr ? plan->pc : activation.pc; }
  std::uint32_t operands() const { return activation.code->image->verified.shape(activation.stack).depth; }
};

/// Writes a level's variables and operands in their new layout. The old cells give up their references.
void relay(Heap& heap, const Level& level, const Cell* old, Cell* frame) {
  const Code& from = *level.activation.code;
  std::copy_n(old + from.stackBase, level.operands(), frame + level.code().stackBase);
  if (level.plan == nullptr) {
    std::copy_n(old, from.stackBase, frame);
    return;
  }
  for (const MovePlan::Source& source : level.plan->sources)
    frame[source.cell] = retain(source.oldCell ? old[*source.oldCell] : source.firstValue, source.type);
  const std::vector<Variable>& variables = from.proof->variables;
  for (std::size_t i = 0; i < variables.size(); ++i) release(heap, old[from.cellOf(i)], variables[i].type);
}

/// `levels` go from some activation to the innermost. Gives the reason if the stack cannot take them.
std::optional<std::string> moveLevels(Machine& machine, Instance& instance, std::span<const Level> levels) {
  const Cell* oldStart = levels.front().activation.frame;
  const auto start = static_cast<std::size_t>(oldStart - instance.stackBase());
  std::vector<std::size_t> oldFrames;
  std::size_t size = 0;
  std::size_t capacity = 0;
  for (const Level& level : levels) {
    oldFrames.push_back(start + static_cast<std::size_t>(level.activation.frame - oldStart));
    capacity = std::max(capacity, size + level.code().frameCells);
    size += level.code().stackBase + level.operands();
  }
  if (auto problem = growStack(machine.heap, machine.limits, instance, start + capacity)) return problem;

  Cell* base = instance.stackBase();
  std::vector<Cell> cells(size);
  std::size_t frame = 0;
  for (std::size_t i = 0; i < levels.size(); ++i) {
    const Level& level = levels[i];
    const Code& code = level.code();
    relay(machine.heap, level, base + oldFrames[i], cells.data() + frame);
    if (!code.isProgram) {
      cells[frame + code.parameterCount] = i == 0
                                               ? base[start + level.activation.code->parameterCount]
                                               : Cell::ofPointer(&levels[i - 1].code().callBefore(levels[i - 1].pc()));
    }
    instance.frame = base + start + frame;
    frame += code.stackBase + level.operands();
  }
  std::copy(cells.begin(), cells.end(), base + start);
  instance.standAt(levels.back().code(), levels.back().pc());
  return std::nullopt;
}

/// Moves the instances of one module, and writes down what became of each activation.
class Migration {
public:
  Migration(Machine& machine, const Image& newest, ReloadReport& report)
      : machine_(machine), newest_(newest), report_(report) {}

  void move(Instance& instance) {
    settle(machine_, instance);
    machine_.listActivations(instance, activations_);
    levels_.clear();
    plans_.clear();
    for (const Activation& activation : activations_) {
      const bool isInnermost = &activation == &activations_.back();
      const bool isUnstarted =
          activations_.size() == 1 && instance.opcodes == 0 && activation.pc == activation.code->routine->start;
      const Standing standing = isUnstarted                              ? Standing::unstarted
                                : isInnermost && instance.wasPreempted() ? Standing::preempted
                                                                         : Standing::afterPlace;
      const MovePlan* plan = plans_.emplace_back(
          activation.code->image == &newest_
              ? nullptr
              : &machine_.library.planner().plan(*activation.code, activation.pc, standing, newest_));
      levels_.push_back(
          {activation,
           plan != nullptr && plan->code != nullptr && fitsCallee(*plan, activation, isInnermost) ? plan : nullptr});
    }
    const std::optional<std::string> problem = moveLevels(machine_, instance, levels_);
    for (std::size_t i = 0; i < levels_.size(); ++i) {
      if (plans_[i] != nullptr)
        record(instance, levels_[i], *plans_[i], problem,
               i + 1 < levels_.size() || !(instance.wasPreempted() || instance.opcodes == 0));
    }
    updateOutdated(machine_, instance);
  }

private:
  /// A caller's stack after the call has been compared, but not how much of it is the result.
  static bool fitsCallee(const MovePlan& plan, const Activation& activation, bool isInnermost) {
    if (isInnermost) return true;
    const CallSite* site = plan.code->findCallBefore(plan.pc);
    return site != nullptr && site->callee->routine->result.erased() ==
                                  activation.code->callBefore(activation.pc).callee->routine->result.erased();
  }

  void record(const Instance& instance, const Level& level, const MovePlan& plan,
              const std::optional<std::string>& problem, bool inOpcode) {
    const bool moved = level.plan != nullptr && !problem;
    std::vector<ReloadedPlace>& places = moved ? report_.moved : report_.stayed;
    const auto [entry, added] = indexes_.try_emplace({&plan, moved}, places.size());
    if (added) {
      ReloadedPlace& place = places.emplace_back();
      place.from = describeFrame(level.activation, inOpcode);
      if (moved) place.to = describeFrame({plan.code, plan.pc, nullptr, {}}, inOpcode);
      place.reason = moved || plan.code == nullptr
                         ? plan.reason
                         : problem.value_or("the function that it is calling has another result now");
    }
    std::vector<InstanceHandle>& instances = places[entry->second].instances;
    if (instances.empty() || instances.back().id != instance.id) instances.push_back({instance.id});
  }

  Machine& machine_;
  const Image& newest_;
  ReloadReport& report_;
  std::vector<Activation> activations_;
  std::vector<Level> levels_;
  std::vector<const MovePlan*> plans_;
  std::map<std::pair<const MovePlan*, bool>, std::size_t> indexes_;
};

/// The globals of `image` that `other` lacks. Constants are made anew by every reload, and go by their names.
std::vector<std::string> globalsOnlyIn(const Image& image, const Image& other) {
  std::unordered_map<std::string_view, const GlobalSlot*> others;
  for (std::size_t i = 0; i < other.globals.size(); ++i)
    others.emplace(other.module().globals[i].name, other.globals[i].get());
  std::vector<std::string> names;
  for (std::size_t i = 0; i < image.globals.size(); ++i) {
    const Global& global = image.module().globals[i];
    const auto found = others.find(global.name);
    if (found == others.end() ||
        (found->second != image.globals[i].get() && !(global.constant && found->second->constant)))
      names.push_back(global.name);
  }
  return names;
}

std::vector<const Code*> newInitPrograms(const Image& image, const Image& earlier) {
  std::vector<const Code*> programs;
  for (const Code& code : image.routines) {
    if (code.routine->trigger != Trigger::init) continue;
    const Code* known = findCounterpart(code, earlier);
    if (known == nullptr || known->routine->trigger != Trigger::init) programs.push_back(&code);
  }
  return programs;
}

/// The steps that can fail, after which `image` is the module's code.
Result<> install(Machine& machine, const std::shared_ptr<Image>& image, const std::shared_ptr<Image>& earlier,
                 std::span<const Code* const> started) {
  const std::string& file = image->module().origin;
  // The module keeps the new code alive from here on, since a global's first value may spawn a program of it.
  std::vector<LoadedModule> modules = machine.library.modules();
  for (LoadedModule& module : modules) {
    if (module.image == earlier) module.retired.push_back(std::exchange(module.image, image));
  }
  machine.library.assign(std::move(modules));
  if (Result<> ready = initializeGlobals(machine, *image, earlier.get()); !ready) return ready;
  const LoadedModule* loaded = machine.library.findModule(image->moduleName);
  if (loaded == nullptr || loaded->image != image)
    return fileError(file, "the module was unloaded while its globals got their first values");
  for (const Code* code : started) {
    if (machine.createInstance(machine.library.programIndex(image->moduleName, code->routine->name), *code) == nullptr)
      return fileError(file, machine.startFailure);
  }
  return {};
}

} // namespace

Error undo(Machine& machine, Capture& before, Error error) {
  machine.heap.setLimit(UINT64_MAX);
  const Result<> undone = before.apply(machine, false);
  machine.heap.setLimit(machine.limits.managerMemory);
  if (undone) return error;
  // Instances may stand in code that has been replaced without their knowing, so none can be left running.
  machine.stopAll(std::nullopt);
  error.message +=
      "\nEvery script was stopped, because the earlier state could not be put back: " + undone.error().message;
  return error;
}

Result<ReloadReport> reloadModule(Machine& machine, const VerifiedModule& module, std::string_view name) {
  const std::string& file = module.module().origin;
  const std::string chosen = moduleNameFor(module, name);
  const LoadedModule* loaded = machine.library.findModule(chosen);
  if (loaded == nullptr)
    return fileError(file, fmt::format("there is no module '{}' to reload; load it first", chosen));
  const std::shared_ptr<Image> earlier = loaded->image;
  const Result<std::shared_ptr<Image>> linked = linkImage(machine, module, chosen, earlier.get());
  if (!linked) return linked.error();
  const Image& image = **linked;

  const std::vector<const Code*> started = newInitPrograms(image, *earlier);
  Capture before(machine.sharedHeap);
  if (const Result<> taken = before.take(machine); !taken) return fileError(file, taken.error().message);
  if (const Result<> installed = install(machine, *linked, earlier, started); !installed)
    return undo(machine, before, installed.error());
  before.clear();

  ReloadReport report{chosen, {}, {}, globalsOnlyIn(image, *earlier), globalsOnlyIn(*earlier, image), {}};
  for (const Code* code : started) report.started.push_back(code->routine->name);
  Migration migration(machine, image, report);
  machine.store.forEachLive([&](Instance& instance, Position /*position*/) {
    if (machine.library.program(instance.program).module == chosen) migration.move(instance);
  });
  machine.dropUnusedCode();
  machine.note(LogLevel::info, "reload", toString(report));
  return report;
}

const Code& newestCallee(const Machine& machine, const CallSite& site) {
  const Image* newest = newestVersionOf(machine, *site.callee->image);
  const Code* callee = newest != nullptr ? findCounterpart(*site.callee, *newest) : nullptr;
  return callee != nullptr && sameSignature(*callee->routine, *site.callee->routine) ? *callee : *site.callee;
}

void catchUp(Machine& machine, Instance& instance) {
  const Image* newest = newestVersionOf(machine, *instance.code->image);
  if (newest == nullptr) return;
  const MovePlan& plan = machine.library.planner().plan(*instance.code, instance.pc, Standing::afterPlace, *newest);
  const std::array levels{Level{machine.innermost(instance), &plan}};
  if (plan.code == nullptr || moveLevels(machine, instance, levels)) return;
  updateOutdated(machine, instance);
  if (machine.log.wants(LogLevel::info))
    machine.note(LogLevel::info, instance, "reload",
                 "moved to " + toString(describeFrame(machine.innermost(instance), true)));
}

void updateOutdated(Machine& machine, Instance& instance) {
  Activation activation = machine.innermost(instance);
  while (!activation.code->image->retired && stepOut(activation)) {
  }
  instance.outdated = activation.code->image->retired;
  machine.mayHaveUnusedCode = true;
}

void Machine::dropUnusedCode() {
  mayHaveUnusedCode = false;
  const std::vector<LoadedModule>& loaded = library.modules();
  if (std::all_of(loaded.begin(), loaded.end(), [](const LoadedModule& module) { return module.retired.empty(); }))
    return;
  std::unordered_set<const Image*> used;
  store.forEachLive([&](Instance& instance, Position /*position*/) {
    if (!instance.outdated) return;
    Activation activation = innermost(instance);
    do {
      used.insert(activation.code->image);
    } while (stepOut(activation));
  });
  std::vector<LoadedModule> modules = loaded;
  for (LoadedModule& module : modules)
    std::erase_if(module.retired, [&](const std::shared_ptr<Image>& image) { return !used.contains(image.get()); });
  if (modules != loaded) library.assign(std::move(modules));
}

} // namespace pxd::detail
