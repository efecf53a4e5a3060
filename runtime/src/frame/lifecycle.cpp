#include "frame/lifecycle.hpp"

#include "code/sharing.hpp"
#include "support/short_name.hpp"

#include <fmt/core.h>

namespace pxd::detail {

Lifecycle::~Lifecycle() {
  store_.forEachLive([&](Instance& instance, Position /*position*/) { stacks_.takeApart(heap_, instance); });
}

Instance* Lifecycle::append(std::uint32_t program, const Code& code) {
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
  return instance;
}

Instance* Lifecycle::startAny(std::uint32_t program, const Code& code) {
  refused_ = &code;
  if (code.image->isClosing) obstacle_ = "its module is being unloaded";
  Instance* instance = code.image->isClosing ? nullptr : append(program, code);
  if (instance == nullptr) return nullptr;
  scheduler_.enterReady(store_.size() - 1);
  if (code.routine->budget != 0 || timing_.hasExceptions()) timing_.review(*instance, store_.size() - 1);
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
  if (code.image->isClosing) {
    if (log_.wants(LogLevel::warning))
      log_.note(LogLevel::warning, turn, "refused", explainRefusal(code, "its module is being unloaded"));
    return;
  }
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
  return spawnFor(turn, program, code, strands_.entityOf(*turn.instance));
}

Instance* Lifecycle::spawnFor(Turn& turn, std::uint32_t program, const Code& code, std::uint64_t entity) {
  const bool isRenamed = library_.codeOf(program) == nullptr && !code.image->retired;
  Instance* child =
      start(turn, isRenamed ? library_.programs().indexOf(code.image->moduleName, code.routine->name) : program, code);
  if (child == nullptr || entity == 0) return child;
  turn.toll += tolls::branch;
  adoptNewest(entity);
  return child;
}

void Lifecycle::discardNewest() {
  const Position position = store_.size() - 1;
  Instance& instance = store_[position];
  if (log_.wants(LogLevel::info)) log_.note(LogLevel::info, instance, "stop", {});
  scheduler_.withdraw(position);
  stacks_.takeApart(heap_, instance);
  markEnded(instance, position);
  if (instance.hasStrand) strands_.detach(strands_.of(instance));
}

Strand* Lifecycle::startBranch(Turn& turn, Strand& parent, const Activation& activation, std::uint32_t pc) {
  const Code& code = *activation.code;
  turn.toll += tolls::branch + tolls::walking(code.windowCells);
  Instance* instance = append(parent.instance->program, code);
  if (instance == nullptr) {
    turn.fail("cannot start a branch: " + obstacle_);
    return nullptr;
  }
  if (!code.isProgram) instance->window[code.parameterCells] = Cell::ofPointer(&noCaller);
  instance->standAt(code, pc);
  instance->markPreempted();
  Strand& branch = strands_.attach(*instance, store_.size() - 1);
  const std::uint32_t height = heightOf(*parent.instance, activation);
  branch.shared = &code;
  strands_.addBranch(parent, branch, height, code.regionAt(pc).depth - 1, isBottom(parent, height));
  return &branch;
}

std::uint64_t Lifecycle::endBranch(Strand& branch) {
  Instance& instance = *branch.instance;
  const std::uint64_t toll = tolls::branch + stacks_.takeApart(heap_, instance);
  markEnded(instance, branch.position);
  strands_.detach(branch);
  return toll;
}

bool Lifecycle::wakeEarly(InstanceHandle handle) {
  const std::optional<Position> position = store_.find(handle.id);
  if (!position) return false;
  Instance& sleeper = store_[*position];
  if (sleeper.state == InstanceState::ready || sleeper.state >= InstanceState::latent) return false;
  wake(sleeper, *position, "by the engine");
  return true;
}

void Lifecycle::noteWaking(const Instance& instance, std::string_view reason) {
  log_.note(LogLevel::debug, instance, "wake", std::string(reason));
}

void Lifecycle::wakeJoiners(std::uint64_t task) {
  scheduler_.wakeJoining(task, [&](Instance& joiner, Position at) { wake(joiner, at, "its task has ended"); });
}

} // namespace pxd::detail
