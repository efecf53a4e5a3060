#include "frame/frame_loop.hpp"

#include "schedule/clock_step.hpp"

namespace pxd::detail {

class FrameLoop::Frame : private FrameParts {
public:
  explicit Frame(FrameLoop& loop)
      : FrameParts(loop.parts_), loop_(loop), turn_(turns),
        budget_(loop.opcodeBudget_ == unlimited ? noBudget : loop.opcodeBudget_),
        auditSpan_(std::bit_floor(std::max<std::uint64_t>(turn_.limits.instanceMemory / 1024, 64))) {}

  void run() {
    if (loop_.frameBudget_ != unlimited || !scheduler.backlog().empty() || !observers.empty()) {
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
    const std::uint64_t stops = endings.stops();
    std::uint64_t stillReady = bits; // At the end: those whose turns the fast path has closed by itself.
    bool isFetched = false;
    while (batch.pending != 0) {
      Instance* instance = chunk + std::countr_zero(batch.pending);
      batch.pending &= batch.pending - 1;
      if (instance->isGuided) [[unlikely]] {
        if (!std::exchange(isFetched, true)) guide.prefetch(chunk, batch.pending);
        guide.giveTurn(turn_, *instance, terms());
      } else if (instance->state == InstanceState::ready) {
        const Exit exit = beginTurn(*instance);
        if (exit == Exit::none) continue;
        instance = turn_.instance;
        endTurn(*instance, word * 64 + static_cast<Position>(instance - chunk), exit);
      }
      stillReady &= ~PositionSet::bit(static_cast<Position>(instance - chunk));
    }
    if (endings.stops() != stops) {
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
      if (instance.isGuided && !guide.isDue(instance)) return scheduler.reenter(turns.strands().of(instance));
      const InstanceHandle handle{instance.id};
      const Program& program = library.programs()[instance.program];
      turn_.instance = nullptr;
      observers.tell([&](Observer& observer) { observer.beginTurn(handle, program.module, program.name); });
      const std::uint64_t before = instance.opcodes;
      wasCutShort_ = false;
      const std::uint64_t cost =
          instance.isGuided || instance.state == InstanceState::ready ? giveTurnAndCount(instance, position) : 0;
      const std::uint64_t used = instance.opcodes - before;
      left -= std::min(left, std::max<std::uint64_t>(cost, 1));
      turn_.instance = nullptr;
      observers.tell([&](Observer& observer) { observer.endTurn(handle, used, wasCutShort_); });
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
        if (instance.isGuided ? !guide.isDue(instance) : instance.state != InstanceState::ready) return;
        instance.queued = left == 0;
        if (instance.queued && instance.isGuided) scheduler.withdraw(position);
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
    if (instance.isGuided) {
      wasCutShort_ = guide.giveTurn(turn_, instance, terms());
    } else {
      givePlainTurn(instance, position);
    }
    if (instance.state != InstanceState::ended && heightOf(instance) > height)
      turn_.toll += tolls::walking(heightOf(instance) - height);
    return worked() - before + turn_.toll - std::min(turn_.toll, tolls::waived);
  }

  void givePlainTurn(Instance& instance, Position position) {
    const Exit exit = beginTurn(instance);
    endTurn(instance, position, exit);
    if (exit != Exit::preempted || !instance.wasPreempted()) return;
    wasCutShort_ = true;
    turn_.instance = nullptr;
    observers.tell([&](Observer& observer) { observer.onCutShort({instance.id}); });
  }

  Guide::Terms terms() const { return {budget_, auditSpan_}; }

  PXD_INLINE Exit beginTurn(Instance& instance) {
    turn_.instance = &instance;
    turn_.budget = budget_ + instance.carry;
    return !instance.exact && interpreter.usesFastPath() ? interpreter.runOps(turn_) : interpreter.runTurn(turn_);
  }

  PXD_INLINE void endTurn(Instance& instance, Position position, Exit exit) {
    // A callback may have given it a time scale or a budget in mid-turn.
    if (exit >= Exit::sleepUntil || (instance.isGuided && exit != Exit::preempted)) [[unlikely]] {
      wasCutShort_ = guide.takeOver(turn_, position, terms(), exit);
      return;
    }
    // What is left counts as used only if the instance carries it into its next turn.
    const std::int64_t carry = exit == Exit::preempted ? turn_.budget : std::min<std::int64_t>(turn_.budget, 0);
    const std::uint64_t before = instance.opcodes;
    instance.opcodes += static_cast<std::uint64_t>(budget_ - turn_.budget + carry);
    instance.carry = static_cast<std::int32_t>(std::max<std::int64_t>(carry, INT32_MIN));
    // Allocating much is charged as many opcodes, so this is often enough.
    if ((before ^ instance.opcodes) >= auditSpan_) [[unlikely]]
      exit = endings.auditMemory(turn_, instance, exit);

    if (exit == Exit::preempted) {
      instance.markPreempted();
      scheduler.enterReady(position);
    } else if (exit == Exit::sleep && !instance.exact && !log.wants(LogLevel::debug)) {
      sleep(instance, position);
    } else if (exit == Exit::wait && !instance.exact && !log.wants(LogLevel::debug)) {
      instance.state = InstanceState::waiting;
      scheduler.enter(instance, position);
    } else if (exit == Exit::ended && !instance.hasStrand && !endings.hasEndHandler() && !log.wants(LogLevel::info)) {
      freeStack(turn_.heap, instance);
      lifecycle.markEnded(instance, position);
    } else {
      endings.conclude(turn_, position, exit);
    }
  }

  PXD_INLINE void sleep(Instance& instance, Position position) {
    const std::int64_t milliseconds = instance.key.asInt();
    if (milliseconds <= 0) {
      scheduler.enterReady(position);
    } else {
      scheduler.enterSleeping(instance, position, scheduler.now() + milliseconds * 1000);
    }
  }

  FrameLoop& loop_;
  Turn turn_;
  const std::int64_t budget_;
  const std::uint64_t
      auditSpan_; ///< An instance's memory is summed up whenever its count of opcodes passes a multiple of this.
  bool wasCutShort_ = false; ///< The last turn.
};

void FrameLoop::run(double elapsedMicroseconds) {
  if (parts_.turns.isBusy()) {
    parts_.log.note(LogLevel::warning, "refused", "handleScripts was called from inside a callback, and ran no frame");
    return;
  }
  const std::int64_t elapsed = takeStep(elapsedMicroseconds, endOfTime, parts_.counters.timeRemainder);
  parts_.scheduler.advance(elapsed, [&](Instance& instance, Position position) {
    parts_.lifecycle.wake(instance, position, "its time has come");
  });
  parts_.events.beginFrame();
  parts_.faults.beginFrame(frameBudget_ != unlimited);
  parts_.interpreter.setFrameSeconds(static_cast<double>(elapsed) / 1e6);
  Frame(*this).run();
  parts_.interpreter.setFrameSeconds(0);
  parts_.lifecycle.freeSeats();
  ++parts_.counters.frame;
  parts_.scheduler.tidy();
  if (parts_.library.isTimeToDropCode()) parts_.library.dropUnusedCode(parts_.store, parts_.stacks);
}

} // namespace pxd::detail
