#include "frame/frame_loop.hpp"

#include "schedule/clock_step.hpp"

#include <pxd/detail/text.hpp>

#include <fmt/core.h>

namespace pxd::detail {
namespace {

/// More opcodes than any frame can run, and far from overflow.
constexpr std::int64_t noBudget = INT64_MAX / 4;

} // namespace

class FrameLoop::Frame : private FrameParts {
public:
  explicit Frame(FrameLoop& loop)
      : FrameParts(loop.parts_), loop_(loop), turn_(turns),
        budget_(loop.opcodeBudget_ == unlimited ? noBudget : loop.opcodeBudget_),
        auditSpan_(std::bit_floor(std::max<std::uint64_t>(turn_.limits.instanceMemory / 1024, 64))),
        hasFrameBudget_(loop.frameBudget_ != unlimited) {}

  void run() {
    if (hasFrameBudget_ || !scheduler.backlog().empty() || !observers.empty()) {
      runWithBudgetAndObservers();
      return;
    }
    scheduler.takeReady().drain([&](std::uint32_t word, std::uint64_t bits) { runBatch(word, bits); });
  }

private:
  PXD_INLINE void runBatch(std::uint32_t word, std::uint64_t bits) {
    Batch& batch = turn_.batch;
    Instance* chunk = &store[word * 64];
    const bool isQuiet = interpreter.usesFastPath() && !log.wants(LogLevel::debug);
    batch = {chunk, bits, budget_, isQuiet ? auditSpan_ : 0};
    const std::uint64_t stops = lifecycle.stops();
    std::uint64_t stillReady = bits; // At the end: those whose turns the fast path has closed by itself.
    while (batch.pending != 0) {
      Instance* instance = chunk + std::countr_zero(batch.pending);
      batch.pending &= batch.pending - 1;
      if (instance->state == InstanceState::ready) {
        const Exit exit = beginTurn(*instance);
        if (exit == Exit::none) continue;
        instance = turn_.instance;
        endTurn(*instance, word * 64 + static_cast<Position>(instance - chunk), exit);
      }
      stillReady &= ~PositionSet::bit(static_cast<Position>(instance - chunk));
    }
    if (lifecycle.stops() != stops) {
      PositionSet::forEachBit(stillReady, 0, [&](Position at) {
        if (chunk[at].state == InstanceState::ended) stillReady &= ~PositionSet::bit(at);
      });
    }
    scheduler.nextReady().insertWord(word, stillReady);
  }

  /// For a frame that has a budget or observers. Those that a budget has left out go first, in the order in which it
  /// did.
  PXD_NOINLINE void runWithBudgetAndObservers() {
    std::uint64_t left = loop_.frameBudget_ == unlimited ? UINT64_MAX : loop_.frameBudget_;
    const auto giveCountedTurn = [&](Instance& instance, Position position) {
      const InstanceHandle handle{instance.id};
      const Program& program = library.programs()[instance.program];
      turn_.instance = nullptr;
      observers.tell([&](Observer& observer) { observer.beginTurn(handle, program.module, program.name); });
      const std::uint64_t before = instance.opcodes;
      const std::uint64_t cost = instance.state == InstanceState::ready ? giveTurnAndCount(instance, position) : 0;
      const std::uint64_t used = instance.opcodes - before;
      left -= std::min(left, std::max<std::uint64_t>(cost, 1));
      turn_.instance = nullptr;
      observers.tell([&](Observer& observer) { observer.endTurn(handle, used, instance.wasPreempted()); });
    };
    PositionSet& ready = scheduler.takeReady();
    std::deque<std::uint64_t>& backlog = scheduler.backlog();
    for (; left > 0 && !backlog.empty(); backlog.pop_front()) {
      const std::optional<Position> position = store.find(backlog.front());
      if (!position) continue;
      store[*position].queued = false;
      giveCountedTurn(store[*position], *position);
    }
    ready.drain([&](std::uint32_t word, std::uint64_t bits) {
      PositionSet::forEachBit(bits, word, [&](Position position) {
        Instance& instance = store[position];
        if (instance.state != InstanceState::ready) return;
        instance.queued = left == 0;
        left > 0 ? giveCountedTurn(instance, position) : backlog.push_back(instance.id);
      });
    });
  }

  /// Gives what the turn takes of the frame's budget. A debt counts in the turn that runs it up, since that is when the
  /// work is done, and not again in those that pay it off.
  std::uint64_t giveTurnAndCount(Instance& instance, Position position) {
    const auto worked = [&] { return instance.opcodes - static_cast<std::uint64_t>(std::min(instance.carry, 0)); };
    const std::uint64_t before = worked();
    const std::uint64_t height = heightOf(instance);
    turn_.toll = 0;
    endTurn(instance, position, beginTurn(instance));
    if (instance.state != InstanceState::ended && heightOf(instance) > height)
      turn_.toll += tolls::walking(heightOf(instance) - height);
    return worked() - before + turn_.toll - std::min(turn_.toll, tolls::waived);
  }

  PXD_INLINE Exit beginTurn(Instance& instance) {
    turn_.instance = &instance;
    turn_.budget = budget_ + instance.carry;
    return !instance.exact && interpreter.usesFastPath() ? interpreter.runFast(turn_) : interpreter.runTurn(turn_);
  }

  PXD_INLINE void endTurn(Instance& instance, Position position, Exit exit) {
    // What is left counts as used only if the instance carries it into its next turn.
    const std::int64_t carry = exit == Exit::preempted ? turn_.budget : std::min<std::int64_t>(turn_.budget, 0);
    const std::uint64_t before = instance.opcodes;
    instance.opcodes += static_cast<std::uint64_t>(budget_ - turn_.budget + carry);
    instance.carry = static_cast<std::int32_t>(std::max<std::int64_t>(carry, INT32_MIN));
    if ((before ^ instance.opcodes) >= auditSpan_) [[unlikely]]
      exit = auditMemory(instance, exit);

    if (exit == Exit::preempted) {
      instance.markPreempted();
      scheduler.enterReady(position);
    } else if (exit == Exit::sleep && !instance.exact && !log.wants(LogLevel::debug)) {
      sleep(instance, position);
    } else if (exit == Exit::ended && !loop_.endHandler_ && !log.wants(LogLevel::info)) {
      freeStack(turn_.heap, instance);
      lifecycle.markEnded(instance, position);
    } else {
      conclude(instance, position, exit);
    }
  }

  /// Each stack, string and list is checked as it grows. Their sum is checked whenever the instance's count of opcodes
  /// passes a multiple of `auditSpan_`, which is often enough because allocating much is charged as many opcodes.
  PXD_COLD Exit auditMemory(Instance& instance, Exit exit) {
    if (exit == Exit::ended || exit == Exit::aborted) return exit;
    if (instance.carry > 0) interpreter.makeExact(instance);
    if (!stacks.takesMoreThan(instance, turn_.limits.instanceMemory, turn_.toll)) return exit;
    if (exit == Exit::wait) releaseString(turn_.heap, instance.key);
    turn_.fail(fmt::format("its stack, strings and lists take more than the instanceMemory limit of {} bytes",
                           turn_.limits.instanceMemory));
    return Exit::aborted;
  }

  PXD_INLINE void sleep(Instance& instance, Position position) {
    const std::int64_t milliseconds = instance.key.asInt();
    if (milliseconds <= 0) {
      scheduler.enterReady(position);
    } else {
      scheduler.enterSleeping(instance, position, scheduler.now() + milliseconds * 1000);
    }
  }

  PXD_NOINLINE void conclude(Instance& instance, Position position, Exit exit) {
    if (exit != Exit::ended && exit != Exit::aborted && instance.exact && interpreter.leaveEnds(turn_)) {
      if (exit == Exit::wait) releaseString(turn_.heap, instance.key);
      exit = Exit::ended;
    }
    if (exit == Exit::ended) {
      end(instance, position);
    } else if (exit == Exit::aborted) {
      abort(instance, position);
    } else {
      suspend(instance, position, exit);
    }
    turn_.instance = nullptr;
    log.deliver();
  }

  void suspend(Instance& instance, Position position, Exit exit) {
    if (log.wants(LogLevel::debug)) noteSuspension(instance, exit);
    switch (exit) {
    case Exit::sleep: sleep(instance, position); return;
    case Exit::park: instance.state = InstanceState::parked; break;
    case Exit::wait: instance.state = InstanceState::waiting; break;
    case Exit::join: instance.state = InstanceState::joining; break;
    default: instance.state = InstanceState::latent; break;
    }
    scheduler.enter(instance, position);
  }

  PXD_COLD void noteSuspension(const Instance& instance, Exit exit) {
    const auto note = [&](std::string_view event, std::string message) {
      log.note(LogLevel::debug, instance, event, std::move(message));
    };
    switch (exit) {
    case Exit::sleep: note("sleep", fmt::format("for {} ms", instance.key.asInt())); break;
    case Exit::park: note("sleep", "until it is triggered again"); break;
    case Exit::wait: note("wait", fmt::format("for the event '{}'", textOf(instance.key))); break;
    case Exit::join: note("wait", fmt::format("for task {}", instance.key.bits)); break;
    default: note("wait", "for a latent function"); break;
    }
  }

  void end(Instance& instance, Position position) {
    freeStack(turn_.heap, instance);
    if (log.wants(LogLevel::info))
      log.note(LogLevel::info, instance, "end", "after " + plural(instance.opcodes, "opcode"));
    lifecycle.markEnded(instance, position);
    if (loop_.endHandler_) tell([&] { loop_.endHandler_({instance.id}, library.programs()[instance.program].name); });
  }

  PXD_NOINLINE void abort(Instance& instance, Position position) {
    bool isHandled = false;
    if (turn_.fault) {
      if (hasFrameBudget_) turn_.toll += loop_.faultTolls_.count(turn_, stacks);
      announceFault(turn_, stacks, observers);
      loop_.fault_.isRepeat =
          !log.write(log.headingOf(LogLevel::error, "fault", turn_), [&] { return faultAsLine(turn_, stacks); });
      isHandled = static_cast<bool>(loop_.faultHandler_);
      if (isHandled) describeFault(turn_, stacks, loop_.fault_);
    }
    turn_.clearAbort();
    turn_.toll += stacks.takeApart(turn_.heap, instance);
    if (instance.state != InstanceState::ended) lifecycle.markEnded(instance, position);
    if (isHandled) tell([&] { loop_.faultHandler_(loop_.fault_); });
  }

  /// Calls one of the engine's handlers, between two turns.
  template <class Handler> void tell(Handler handler) {
    turn_.instance = nullptr;
    try {
      handler();
    } catch (...) {
      log.note(LogLevel::warning, "callback", "an onEnd or onFault handler threw an exception");
    }
  }

  FrameLoop& loop_;
  Turn turn_;
  const std::int64_t budget_;
  const std::uint64_t auditSpan_;
  const bool hasFrameBudget_; ///< Without one, nothing reads the tolls.
};

void FrameLoop::run(double elapsedMicroseconds) {
  if (parts_.turns.isBusy()) {
    parts_.log.note(LogLevel::warning, "refused", "handleScripts was called from inside a callback, and ran no frame");
    return;
  }
  const std::int64_t elapsed = takeStep(elapsedMicroseconds, Scheduler::endOfTime, parts_.counters.timeRemainder);
  parts_.scheduler.advance(elapsed, [&](Instance& instance, Position position) {
    parts_.lifecycle.wake(instance, position, "its time has come");
  });
  parts_.events.beginFrame();
  faultTolls_.beginFrame();
  parts_.interpreter.setFrameSeconds(static_cast<double>(elapsed) / 1e6);
  Frame(*this).run();
  parts_.interpreter.setFrameSeconds(0);
  parts_.lifecycle.freeSeats();
  ++parts_.counters.frame;
  parts_.scheduler.tidy();
  if (parts_.library.isTimeToDropCode()) parts_.library.dropUnusedCode(parts_.store, parts_.stacks);
}

} // namespace pxd::detail
