#include "support/task_model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <list>
#include <memory>
#include <optional>
#include <utility>

namespace test {
namespace {

struct Fiber;
using FiberRef = std::shared_ptr<Fiber>;

/// What a block has left open: a cleanup, or a branch.
struct OpenItem {
  const TaskNode* cleanup;
  FiberRef branch;
};

/// A statement that has begun.
struct Level {
  const TaskNode* node;
  std::shared_ptr<int> n;
  std::size_t step = 0;
  int queued = 0;
  int due = 0;
  std::vector<OpenItem> open = {};
};

/// A script or a branch.
struct Fiber {
  enum State : unsigned char { ready, sleeping, walking, waiting, hearing, branching, gone };

  int script = 0;
  Fiber* parent = nullptr;
  std::size_t height = 0; ///< Of the parent's level that holds it.
  std::list<Level> levels = {};
  State state = ready;
  int frame = 0; ///< It runs in no earlier one.
  int time = 0;
  std::optional<TaskNode::Kind> jump = {};
};

class TaskModel {
public:
  explicit TaskModel(const TaskPrograms& programs) : programs_(programs) {
    for (const TaskNode& program : programs.programs) {
      const FiberRef root = std::make_shared<Fiber>(Fiber{static_cast<int>(scripts_.size())});
      root->levels.push_back({&program, std::make_shared<int>()});
      scripts_.push_back({root});
    }
  }

  std::vector<std::string> run(int frames) {
    for (frame_ = 0; frame_ < frames; ++frame_) {
      for (const Script& script : scripts_) {
        if (frame_ % 3 == 2) fire(script, frame_);
        for (const FiberRef& fiber : fibersOf(script.root)) {
          if (fiber->state == Fiber::walking && fiber->frame <= frame_) fiber->state = Fiber::ready;
        }
      }
      for (Script& script : scripts_) giveTurn(script);
    }
    for (Script& script : scripts_) stop(script);
    return effects_;
  }

private:
  struct Script {
    FiberRef root;
    bool isOver = false;
    bool isBusy = false; ///< In its turn, or in its last cleanups.
  };

  Script& scriptOf(const Fiber& fiber) { return scripts_[static_cast<std::size_t>(fiber.script)]; }
  int timeOf(const Fiber& fiber) const { return frame_ * (fiber.script == TaskPrograms::scriptCount - 1 ? 8 : 16); }
  void tell(const Fiber& fiber, const std::string& what) {
    effects_.push_back(fmt::format("{} {} {}", frame_, fiber.script, what));
  }

  /// Each after its branches.
  static std::vector<FiberRef> fibersOf(const FiberRef& fiber) {
    std::vector<FiberRef> all;
    for (const Level& level : fiber->levels) {
      for (const OpenItem& item : level.open) {
        if (item.branch == nullptr) continue;
        const std::vector<FiberRef> inner = fibersOf(item.branch);
        all.insert(all.end(), inner.begin(), inner.end());
      }
    }
    all.push_back(fiber);
    return all;
  }

  static void fire(const Script& script, int wakeFrame) {
    for (const FiberRef& fiber : fibersOf(script.root)) {
      for (Level& level : fiber->levels) ++level.queued;
      if (fiber->state != Fiber::waiting && fiber->state != Fiber::hearing) continue;
      fiber->state = Fiber::ready;
      fiber->frame = wakeFrame;
    }
  }

  void giveTurn(Script& script) {
    if (script.isOver) return;
    for (const FiberRef& fiber : fibersOf(script.root)) {
      if (fiber->state == Fiber::sleeping && fiber->time <= timeOf(*fiber)) fiber->state = Fiber::ready;
      if (fiber->state == Fiber::ready && fiber->frame <= frame_) pending_.push_back(fiber.get());
    }
    script.isBusy = true;
    faulted_ = false;
    while (!pending_.empty() && !script.isOver) {
      Fiber& fiber = *pending_.front();
      pending_.pop_front();
      for (yields_ = false; fiber.state == Fiber::ready && !yields_ && !script.isOver;) step(fiber);
    }
    pending_.clear();
    if (script.isOver) cancel(*script.root);
    script.isBusy = false;
  }

  void stop(Script& script) {
    if (std::exchange(script.isOver, true) || std::exchange(script.isBusy, true)) return;
    cancel(*script.root);
  }

  void interrupt(Fiber& fiber) {
    if (fiber.state == Fiber::walking) tell(fiber, "cancel");
    fiber.state = Fiber::ready;
    fiber.jump.reset();
    pending_.remove(&fiber);
  }

  /// A fault in one cleanup does not skip the others.
  template <class IsLeft> void unwindWhile(Fiber& fiber, IsLeft isLeft) {
    const bool outer = std::exchange(faulted_, false);
    for (; isLeft(); faulted_ = false) leaveOne(fiber);
    faulted_ = outer;
  }

  void cancel(Fiber& fiber) {
    interrupt(fiber);
    unwindWhile(fiber, [&] { return !fiber.levels.empty(); });
    fiber.state = Fiber::gone;
  }

  /// The latest first.
  void cancelBranches(Level& level) {
    for (std::size_t i = level.open.size(); i-- > 0;) {
      if (level.open[i].branch == nullptr) continue;
      cancel(*level.open[i].branch);
      level.open.erase(level.open.begin() + static_cast<std::ptrdiff_t>(i));
    }
  }

  /// Closes one thing of the innermost level, or the level itself.
  void leaveOne(Fiber& fiber) {
    Level& level = fiber.levels.back();
    if (level.open.empty()) return fiber.levels.pop_back();
    const auto isBranch = [](const OpenItem& item) { return item.branch != nullptr; };
    const OpenItem last = level.open.back();
    if (!isBranch(last) && std::any_of(level.open.begin(), level.open.end(), isBranch)) return cancelBranches(level);
    if (isBranch(last)) cancel(*last.branch);
    level.open.pop_back();
    if (isBranch(last)) return;
    const std::size_t height = fiber.levels.size();
    const auto jump = std::exchange(fiber.jump, std::nullopt);
    fiber.levels.push_back({last.cleanup, level.n});
    while (fiber.levels.size() > height && !faulted_) step(fiber);
    fiber.jump = jump;
  }

  void step(Fiber& fiber) {
    if (fiber.levels.empty()) return end(fiber);
    Level& level = fiber.levels.back();
    const TaskNode& node = *level.node;
    if (fiber.jump) return goOnJumping(fiber);
    const std::size_t step = level.step++;
    const auto enterBodyIf = [&](bool enters) {
      enters ? fiber.levels.push_back({node.children.data(), level.n}) : fiber.levels.pop_back();
    };
    switch (node.kind) {
    case TaskNode::block: return step < node.children.size() ? begin(fiber, node.children[step]) : leaveOne(fiber);
    case TaskNode::atomic: return enterBodyIf(step == 0);
    case TaskNode::ifEven: return enterBodyIf(step == 0 && *level.n % 2 == 0);
    case TaskNode::loop: return enterBodyIf(step < 2);
    case TaskNode::on:
      if (level.queued == 0) fiber.state = Fiber::hearing;
      if (level.queued > 0) enterBodyIf(level.queued-- > 0);
      return;
    case TaskNode::every:
      if (step % 2 == 1) return enterBodyIf(true);
      level.due += node.number;
      if (level.due > timeOf(fiber)) sleepUntil(fiber, level.due);
      return;
    default: return leaveOne(fiber);
    }
  }

  void goOnJumping(Fiber& fiber) {
    const TaskNode::Kind kind = fiber.levels.back().node->kind;
    const bool isLoop = kind == TaskNode::loop || kind == TaskNode::on || kind == TaskNode::every;
    const bool arrives = fiber.jump == TaskNode::leave ? kind == TaskNode::call : isLoop;
    if (!arrives || fiber.jump != TaskNode::continueLoop) leaveOne(fiber);
    if (arrives) fiber.jump.reset();
  }

  void sleepUntil(Fiber& fiber, int time) const {
    fiber.state = Fiber::sleeping;
    fiber.time = time;
  }

  Fiber* startBranch(Fiber& parent, const TaskNode& body) {
    Level& level = parent.levels.back();
    const FiberRef branch =
        kept_.emplace_back(std::make_shared<Fiber>(Fiber{parent.script, &parent, parent.levels.size()}));
    branch->levels.push_back({&body, level.n});
    level.open.push_back({nullptr, branch});
    return branch.get();
  }

  void begin(Fiber& fiber, const TaskNode& node) {
    Level& level = fiber.levels.back();
    const auto target = static_cast<std::size_t>(node.number);
    switch (node.kind) {
    case TaskNode::note: return tell(fiber, fmt::format("note {} {}", node.number, (*level.n)++));
    case TaskNode::sleep: return sleepUntil(fiber, timeOf(fiber) + node.number);
    case TaskNode::walk:
      fiber.state = Fiber::walking;
      fiber.frame = frame_ + node.number;
      return;
    case TaskNode::wait: fiber.state = Fiber::waiting; return;
    case TaskNode::emit:
      for (const Script& script : scripts_) fire(script, frame_ + 1);
      return;
    case TaskNode::send: return fire(scripts_[target], frame_ + 1);
    case TaskNode::stop: return stop(scripts_[target]);
    case TaskNode::unload:
      for (Script& script : scripts_) stop(script);
      return;
    case TaskNode::fault:
      tell(fiber, "fault");
      scriptOf(fiber).isOver = faulted_ = true;
      return;
    case TaskNode::call:
      fiber.levels.push_back({&node, level.n});
      fiber.levels.push_back({&programs_.functions[target], std::make_shared<int>()});
      return;
    case TaskNode::leave:
    case TaskNode::breakLoop:
    case TaskNode::continueLoop: fiber.jump = node.kind; return;
    case TaskNode::defer: level.open.push_back({node.children.data(), nullptr}); return;
    case TaskNode::branch:
      pending_.insert(pending_.begin(), {startBranch(fiber, node.children[0]), &fiber});
      yields_ = true;
      return;
    default: break;
    }
    fiber.levels.push_back({&node, level.n, 0, 0, timeOf(fiber)});
    if (node.kind != TaskNode::race && node.kind != TaskNode::sync) return;
    const auto rest = pending_.begin();
    for (const TaskNode& child : node.children) pending_.insert(rest, startBranch(fiber, child));
    fiber.state = Fiber::branching;
  }

  void end(Fiber& fiber) {
    fiber.state = Fiber::gone;
    if (fiber.parent == nullptr) {
      scriptOf(fiber).isOver = true;
      return;
    }
    Fiber& parent = *fiber.parent;
    Level& level = *std::next(parent.levels.begin(), static_cast<std::ptrdiff_t>(fiber.height) - 1);
    const auto own = std::find_if(level.open.begin(), level.open.end(),
                                  [&](const OpenItem& item) { return item.branch.get() == &fiber; });
    const auto cleanupsBefore =
        std::count_if(level.open.begin(), own, [](const OpenItem& item) { return item.branch == nullptr; });
    const bool isGroup = level.node->kind != TaskNode::block;
    const std::size_t before = isGroup ? 0 : static_cast<std::size_t>(own - level.open.begin());
    level.open.erase(own);
    if (fiber.jump) {
      interrupt(parent);
      const auto cleanups = [&] {
        return std::count_if(level.open.begin(), level.open.end(),
                             [](const OpenItem& item) { return item.branch == nullptr; });
      };
      unwindWhile(parent, [&] {
        return parent.levels.size() > fiber.height || level.open.size() > before || cleanups() > cleanupsBefore;
      });
      parent.jump = fiber.jump;
    } else if (level.node->kind == TaskNode::race) {
      cancelBranches(level);
    } else if (!isGroup || !level.open.empty()) {
      return;
    }
    parent.state = Fiber::ready;
    pending_.push_front(&parent);
  }

  const TaskPrograms& programs_;
  std::vector<Script> scripts_;
  std::vector<FiberRef> kept_; ///< So that a branch outlives its own end.
  std::list<Fiber*> pending_;  ///< Those that are still to run in this turn.
  std::vector<std::string> effects_;
  int frame_ = 0;
  bool yields_ = false;
  bool faulted_ = false; ///< The running cleanup.
};

} // namespace

std::vector<std::string> runTaskModel(const TaskPrograms& programs, int frames) {
  return TaskModel(programs).run(frames);
}

} // namespace test
