#include "frame/timing.hpp"

#include <pxd/detail/text.hpp>

#include <fmt/core.h>

namespace pxd::detail {
namespace {

Result<> checkScale(double scale) {
  if (scale >= 0 && scale <= Clock::largestScale) return {};
  return plainError(fmt::format("a time scale must be a number from 0 to {}, not {}", Clock::largestScale, scale));
}

} // namespace

const Clock* Timing::clockOf(const Instance& instance) const {
  return instance.hasStrand ? strands_.of(instance).root->clock : findClock(instance, nullptr);
}

std::uint32_t Timing::budgetOf(const Instance& script) const {
  if (!hasOwnBudgets_ && !library_.hasBudgets()) return 0;
  const std::uint32_t given = library_.programs()[script.program].budget;
  const Code* code = library_.codeOf(script.program);
  return given != 0 || code == nullptr ? given : code->routine->budget;
}

/// An owner's clock begins as the module's.
const Clock* Timing::findClock(const Instance& script, Holdings* owner) const {
  const auto& modules = strands_.moduleClocks();
  const auto found = modules.empty() ? modules.end() : modules.find(moduleOf(script));
  const Clock* ofModule = found != modules.end() ? &found->second.clock : nullptr;
  if (owner == nullptr || (owner->scale == 1 && owner->clocks.empty())) return ofModule;
  if (const auto own = owner->clocks.find(moduleOf(script)); own != owner->clocks.end()) return &own->second;
  if (owner->scale == 1) return ofModule;
  Clock& clock = owner->clocks[moduleOf(script)] = ofModule != nullptr ? *ofModule : Clock();
  setRate(clock, *owner, moduleOf(script));
  return &clock;
}

void Timing::setRate(Clock& clock, const Holdings& owner, std::string_view module) const {
  const auto found = strands_.moduleClocks().find(module);
  const double scale = found != strands_.moduleClocks().end() ? found->second.scale : 1;
  clock.setRate(scheduler_.now(), Clock::rateOf(owner.scale * scale));
}

Strand& Timing::attach(Instance& script, Position position) {
  if (script.hasStrand) return strands_.of(script);
  Strand& root = strands_.attach(script, position);
  root.clock = findClock(script, nullptr);
  return root;
}

void Timing::review(Instance& script, Position position) {
  Strand* root = strands_.find(script);
  const Clock* clock = findClock(script, root != nullptr ? root->owner : nullptr);
  if (root != nullptr) root->clock = clock;
  if (!script.isGuided && !needsGuide(script, clock)) return;
  root = &attach(script, position);
  script.isGuided = true;
  const bool wasPaused = std::exchange(root->wasPaused, root->isPaused());
  const bool isScaled = clock != nullptr && clock->rate != Clock::unit;
  forEachStrand(*root, [&](Strand& strand) {
    const Instance& instance = *strand.instance;
    if (instance.state == InstanceState::ready && wasPaused) scheduler_.enterReady(strand);
    if (instance.state != InstanceState::sleeping || (!isScaled && strand.due == 0)) return;
    // Until now, one with no time of its own has run at the game's rate.
    const std::int64_t due =
        strand.due != 0 ? strand.due : now(strand) + std::min(instance.wakeTime() - scheduler_.now(), longestSleep);
    scheduler_.leave(instance, strand.position);
    sleepUntil(strand, due);
  });
  if (root->isPaused()) scheduler_.withdraw(position);
}

void Timing::relax(Strand& root) {
  Instance& script = *root.instance;
  if (root.first != nullptr || root.debt > 0 || needsGuide(script, root.clock)) return;
  script.isGuided = false;
  root.due = 0;
  if (root.owner == nullptr && root.listener == nullptr) strands_.detach(root);
}

void Timing::adopt(Instance& script, Position position, std::uint64_t entity) {
  if (entity == 0) return;
  strands_.giveTo(entity, strands_.attach(script, position));
  review(script, position);
}

void Timing::sleepUntil(Strand& strand, std::int64_t due) {
  const Clock* clock = strand.root->clock;
  const bool isScaled = clock != nullptr && clock->rate != Clock::unit;
  strand.due = isScaled ? due : 0;
  if (strand.isPaused()) {
    strand.instance->state = InstanceState::sleeping;
    strand.instance->key = {Scheduler::never};
    return;
  }
  const std::int64_t when =
      isScaled ? clock->reaches(due) : scheduler_.now() + std::min(due - now(strand), longestSleep);
  scheduler_.enterSleeping(*strand.instance, strand.position, std::max(when, scheduler_.now() + 1));
}

Result<> Timing::setScale(std::uint64_t entity, double scale) {
  if (entity == 0) return plainError("a null entity has no time scale");
  if (Result<> valid = checkScale(scale); !valid) return valid;
  Holdings& owner = strands_.owner(entity);
  if (std::exchange(owner.scale, scale) != scale) {
    for (auto& [module, clock] : owner.clocks) setRate(clock, owner, module);
    for (Strand* root = owner.first; root != nullptr; root = root->next) {
      if (root->instance->state != InstanceState::ended) review(*root->instance, root->position);
    }
  }
  strands_.forgetIfUnused(owner);
  return {};
}

Result<> Timing::setScale(std::string_view module, double scale) {
  if (library_.findModule(module) == nullptr) return plainError(fmt::format("there is no module '{}'", module));
  if (Result<> valid = checkScale(scale); !valid) return valid;
  const auto known = strands_.moduleClocks().find(module);
  if (scale == (known != strands_.moduleClocks().end() ? known->second.scale : 1)) return {};
  ModuleClock& own = strands_.moduleClocks()[std::string(module)];
  own.scale = scale;
  own.clock.setRate(scheduler_.now(), Clock::rateOf(scale));
  for (auto& [entity, owner] : strands_.owners()) {
    if (const auto found = owner.clocks.find(module); found != owner.clocks.end())
      setRate(found->second, owner, module);
  }
  store_.forEachLive([&](Instance& instance, Position position) {
    if (!instance.isBranch && moduleOf(instance) == module) review(instance, position);
  });
  return {};
}

void Timing::setBudget(std::uint32_t program, std::uint32_t opcodes) {
  library_.programs()[program].budget = opcodes;
  if (opcodes == 0) return;
  hasOwnBudgets_ = true;
  store_.forEachLive([&](Instance& instance, Position position) {
    if (!instance.isBranch && instance.program == program) review(instance, position);
  });
}

std::shared_ptr<void> Timing::forget(std::string_view module) {
  struct Forgotten {
    decltype(strands_.moduleClocks().extract(std::string())) ofModule;
    std::vector<decltype(Holdings::clocks)::node_type> ofOwners;
  };
  const std::string name(module);
  auto forgotten = std::make_shared<Forgotten>();
  forgotten->ofModule = strands_.moduleClocks().extract(name);
  for (auto& [entity, owner] : strands_.owners()) {
    if (owner.clocks.contains(name)) forgotten->ofOwners.push_back(owner.clocks.extract(name));
  }
  return forgotten;
}

} // namespace pxd::detail
