#include "frame/lifecycle.hpp"

#include "support/short_name.hpp"

#include <fmt/core.h>

namespace pxd::detail {

Lifecycle::~Lifecycle() {
  store_.forEachLive([&](Instance& instance, Position /*position*/) { stacks_.takeApart(heap_, instance); });
}

Instance* Lifecycle::startAny(std::uint32_t program, const Code& code) {
  refused_ = &code;
  if (store_.liveCount() >= limits_.instances) [[unlikely]] {
    obstacle_ = fmt::format("the instances limit of {} is reached", limits_.instances);
    return nullptr;
  }
  Instance* instance = store_.append();
  if (instance == nullptr) [[unlikely]] {
    obstacle_ = heap_.explainFailure();
    return nullptr;
  }
  instance->begin(code.entry, ++counters_.lastId, program);
  if (code.windowCells > Instance::inlineCells) {
    if (const auto problem = growStack(heap_, limits_, *instance, code.windowCells)) {
      obstacle_ = *problem;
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

std::string Lifecycle::explainRefusal(const Code& code, std::string_view obstacle) {
  std::string text;
  text.reserve(longestShownName + obstacle.size() + 32);
  text.append("cannot start '").append(shortName(code.routine->name)).append("': ").append(obstacle);
  return text;
}

void Lifecycle::refuse(Turn& turn, const Code& code) {
  if (turn.aborted) return;
  const bool wasTried = store_.liveCount() < seats_;
  if (wasTried || &code != explained_) refusal_ = explainRefusal(code, wasTried ? obstacle_ : shortage_);
  turn.fail(refusal_);
  const bool neverFits = code.windowCells > limits_.instanceMemory / sizeof(Cell);
  const bool keepsSeat = turn.instance->id != 0 && !neverFits; // A function that the engine calls has none.
  explained_ = keepsSeat ? &code : nullptr;
  if (!keepsSeat) return;
  if (wasTried) shortage_ = obstacle_;
  seats_ = std::max<Position>(std::min(seats_, store_.liveCount()), 1) - 1;
}

Instance* Lifecycle::spawn(Turn& turn, std::uint32_t program, const Code& code) {
  const bool isRenamed = library_.codeOf(program) == nullptr && !code.image->retired;
  return start(turn, isRenamed ? library_.programs().indexOf(code.image->moduleName, code.routine->name) : program,
               code);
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

std::uint64_t Lifecycle::stopForToll(InstanceHandle handle) {
  const std::optional<Position> position = store_.find(handle.id);
  if (!position) return 0;
  std::uint64_t toll = tolls::stop;
  Instance& instance = store_[*position];
  if (log_.wants(LogLevel::info)) log_.note(LogLevel::info, instance, "stop", {});
  ++stops_;
  scheduler_.leave(instance, *position);
  if (Turn* running = turns_.turnOf(instance)) {
    running->abort(); // Its stack is in use, and is taken apart when the opcode is over.
  } else {
    toll += stacks_.takeApart(heap_, instance);
  }
  markEnded(instance, *position);
  return toll;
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
  library_.dropUnusedCode(store_, stacks_);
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
