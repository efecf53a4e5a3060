#include "frame/lifecycle.hpp"

#include <fmt/core.h>

namespace pxd::detail {

Lifecycle::~Lifecycle() {
  store_.forEachLive([&](Instance& instance, Position /*position*/) { stacks_.takeApart(heap_, instance); });
}

Instance* Lifecycle::startAny(std::uint32_t program, const Code& code) {
  if (store_.liveCount() >= limits_.instances) [[unlikely]] {
    startFailure_ =
        fmt::format("cannot start '{}': the instances limit of {} is reached", code.routine->name, limits_.instances);
    return nullptr;
  }
  Instance* instance = store_.append();
  if (instance == nullptr) [[unlikely]] {
    startFailure_ = fmt::format("cannot start '{}': {}", code.routine->name, heap_.explainFailure());
    return nullptr;
  }
  instance->begin(code.entry, ++counters_.lastId, program);
  if (code.windowCells > Instance::inlineCells) {
    if (const auto problem = growStack(heap_, limits_, *instance, code.windowCells)) {
      startFailure_ = fmt::format("cannot start '{}': {}", code.routine->name, *problem);
      store_.markEnded(*instance, store_.size() - 1);
      return nullptr;
    }
    std::fill_n(instance->window, code.stackBase, Cell{});
  }
  if (code.image->retired) [[unlikely]] {
    instance->standAt(code, code.routine->start);
    instance->outdated = true;
  }
  scheduler_.enterReady(store_.size() - 1);
  if (log_.wants(LogLevel::info)) log_.note(LogLevel::info, *instance, "start", {});
  return instance;
}

Instance* Lifecycle::spawn(Turn& turn, std::uint32_t program, const Code& code) {
  turn.chargeWindow(code.stackBase);
  const bool isRenamed = library_.codeOf(program) == nullptr && !code.image->retired;
  Instance* child = isRenamed ? start(code) : start(program, code);
  if (child == nullptr) turn.fail(startFailure_);
  return child;
}

bool Lifecycle::wakeEarly(InstanceHandle handle) {
  const std::optional<Position> position = store_.find(handle.id);
  if (!position) return false;
  Instance& sleeper = store_[*position];
  if (sleeper.state == InstanceState::ready || sleeper.state == InstanceState::latent) return false;
  wake(sleeper, *position, "by the engine");
  return true;
}

void Lifecycle::noteWaking(const Instance& instance, std::string_view reason) {
  log_.note(LogLevel::debug, instance, "wake", std::string(reason));
}

bool Lifecycle::stop(InstanceHandle handle) {
  const std::optional<Position> position = store_.find(handle.id);
  if (!position) return false;
  Instance& instance = store_[*position];
  if (log_.wants(LogLevel::info)) log_.note(LogLevel::info, instance, "stop", {});
  ++stops_;
  scheduler_.leave(instance, *position);
  if (Turn* running = turns_.turnOf(instance)) {
    running->abort(); // Its stack is in use, and is taken apart when the opcode is over.
  } else {
    stacks_.takeApart(heap_, instance);
  }
  markEnded(instance, *position);
  return true;
}

void Lifecycle::stopAll(std::optional<std::string_view> module) {
  const auto isMeant = [&](const Instance& instance) {
    return !module || library_.programs()[instance.program].module == *module;
  };
  store_.forEachLive([&](Instance& instance, Position /*position*/) {
    if (isMeant(instance)) stop({instance.id});
  });
  for (Turn* running = turns_.innermost(); running != nullptr; running = running->outer) {
    if (running->instance != nullptr && isMeant(*running->instance)) running->abort();
  }
}

void Lifecycle::reset() {
  stopAll(std::nullopt);
  if (turns_.isBusy()) return;
  library_.dropUnusedCode(store_);
  store_.clear();
  store_.trim();
  scheduler_.rebuild(scheduler_.now());
  scheduler_.trim();
  heap_.trim();
}

void Lifecycle::wakeJoiners(std::uint64_t task) {
  scheduler_.wakeJoining(task, [&](Instance& joiner, Position at) { wake(joiner, at, "its task has ended"); });
}

} // namespace pxd::detail
