#include "machine.hpp"

#include <fmt/core.h>

namespace pxd::detail {

Machine::Machine(const Limits& initial, Allocator* allocator)
    : sharedHeap(std::make_shared<Heap>(allocator, initial.managerMemory)), heap(*sharedHeap), limits(initial),
      store(heap), scheduler(store) {
  log.setRepeatLimit(initial.logRepeats);
}

Machine::~Machine() {
  store.forEachLive([&](Instance& instance, Position /*position*/) { takeApart(instance); });
}

Instance* Machine::createAnyInstance(std::uint32_t program, const Code& code) {
  if (store.liveCount() >= limits.instances) [[unlikely]] {
    startFailure =
        fmt::format("cannot start '{}': the instances limit of {} is reached", code.routine->name, limits.instances);
    return nullptr;
  }
  Instance* instance = store.append();
  if (instance == nullptr) [[unlikely]] {
    startFailure = fmt::format("cannot start '{}': {}", code.routine->name, heap.explainFailure());
    return nullptr;
  }
  instance->begin(code.entry, ++lastId, program);
  if (code.frameCells > Instance::inlineCells) {
    if (const auto problem = growStack(heap, limits, *instance, code.frameCells)) {
      startFailure = fmt::format("cannot start '{}': {}", code.routine->name, *problem);
      store.markEnded(*instance, store.size() - 1);
      return nullptr;
    }
    std::fill_n(instance->frame, code.stackBase, Cell{});
  }
  if (code.image->retired) [[unlikely]] {
    instance->standAt(code, code.routine->start);
    instance->outdated = true;
  }
  scheduler.enterReady(store.size() - 1);
  if (log.wants(LogLevel::info)) note(LogLevel::info, *instance, "start", {});
  return instance;
}

void Machine::noteWaking(const Instance& instance, std::string_view reason) {
  note(LogLevel::debug, instance, "wake", std::string(reason));
}

bool Machine::stop(InstanceHandle handle) {
  const std::optional<Position> position = store.find(handle.id);
  if (!position) return false;
  Instance& instance = store[*position];
  if (log.wants(LogLevel::info)) note(LogLevel::info, instance, "stop", {});
  ++stops;
  scheduler.leave(instance, *position);
  if (Turn* running = turnOf(instance)) {
    running->abort(); // Its stack is in use, and is taken apart when the opcode is over.
  } else {
    takeApart(instance);
  }
  markEnded(instance, *position);
  return true;
}

void Machine::stopAll(std::optional<std::string_view> module) {
  const auto isMeant = [&](const Instance& instance) {
    return !module || library.program(instance.program).module == *module;
  };
  store.forEachLive([&](Instance& instance, Position /*position*/) {
    if (isMeant(instance)) stop({instance.id});
  });
  for (Turn* running = turn; running != nullptr; running = running->outer) {
    if (running->instance != nullptr && isMeant(*running->instance)) running->abort();
  }
}

void Machine::wakeJoiners(std::uint64_t task) {
  scheduler.wakeJoining(task, [&](Instance& joiner, Position at) { wake(joiner, at, "its task has ended"); });
}

void Machine::listActivations(const Instance& instance, std::vector<Activation>& activations) const {
  activations.clear();
  Activation activation = innermost(instance);
  do {
    activations.push_back(activation);
  } while (stepOut(activation));
  std::reverse(activations.begin(), activations.end());
}

bool Machine::exceedsMemory(Instance& instance) const {
  const std::uint64_t stack = static_cast<std::uint64_t>(instance.frame - instance.stackBase()) * sizeof(Cell);
  std::uint64_t total = stack;
  forEachCounted(instance, [&](Cell cell, Type type) { total += weightOf(cell, type); });
  if (total <= limits.instanceMemory) return false;
  // A list or a long string that is passed down a recursion must count once.
  NumberMap<bool> counted;
  total = stack;
  forEachCounted(instance, [&](Cell cell, Type type) {
    if (cell.bits == 0) return;
    if (mayBeMerged(cell, type) || cell.as<Counted>()->references == 1 || counted.emplace(cell.bits, true).second)
      total += weightOf(cell, type);
  });
  return total > limits.instanceMemory;
}

Turn* Machine::turnOf(const Instance& instance) const {
  Turn* running = turn;
  while (running != nullptr && running->instance != &instance) running = running->outer;
  return running;
}

std::string_view Machine::programOf(const Turn& running) const {
  return running.instance->id == 0 ? running.function : library.program(running.instance->program).name;
}

/// SplitMix64. Its whole state is one number, and any seed is as good as another.
std::uint64_t Machine::nextRandom() {
  std::uint64_t mixed = random += 0x9E3779B97F4A7C15U;
  mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9U;
  mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EBU;
  return mixed ^ (mixed >> 31);
}

void Machine::note(LogLevel level, std::string_view event, std::string message) {
  if (log.wants(level)) log.write({level, frame, {}, 0, event, std::move(message)});
}

void Machine::note(LogLevel level, const Instance& instance, std::string_view event, std::string message) {
  if (log.wants(level))
    log.write({level, frame, library.program(instance.program).name, instance.id, event, std::move(message)});
}

void Machine::note(LogLevel level, const Turn& running, std::string_view event, std::string message) {
  if (log.wants(level))
    log.write({level, frame, std::string(programOf(running)), running.instance->id, event, std::move(message)});
}

} // namespace pxd::detail
