// One frame: each ready instance has its turn, in start order.

#include "interpret/interpreters.hpp"
#include "machine.hpp"

#include <pxd/detail/text.hpp>

#include <fmt/core.h>

namespace pxd::detail {
namespace {

/// More opcodes than any frame can run, and far from overflow.
constexpr std::int64_t noBudget = INT64_MAX / 4;

class Frame {
public:
  explicit Frame(Machine& machine)
      : machine_(machine), turn_(machine), budget_(machine.budget == unlimited ? noBudget : machine.budget),
        auditSpan_(std::bit_floor(std::max<std::uint64_t>(machine.limits.instanceMemory / 1024, 64))) {}

  void run() {
    if (machine_.frameBudget != unlimited || !machine_.scheduler.backlog().empty() || !machine_.observers.empty()) {
      runWithCare();
      return;
    }
    machine_.scheduler.takeReady().drain([&](std::uint32_t word, std::uint64_t bits) { runBatch(word, bits); });
  }

private:
  PXD_INLINE void runBatch(std::uint32_t word, std::uint64_t bits) {
    Batch& batch = turn_.batch;
    Instance* chunk = &machine_.store[word * 64];
    const bool isQuiet = machine_.usesFastPath() && !machine_.log.wants(LogLevel::debug);
    batch = {chunk, bits, budget_, isQuiet ? auditSpan_ : 0};
    const std::uint64_t stops = machine_.stops;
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
    if (machine_.stops != stops) {
      PositionSet::forEachBit(stillReady, 0, [&](Position at) {
        if (chunk[at].state == InstanceState::ended) stillReady &= ~PositionSet::bit(at);
      });
    }
    machine_.scheduler.nextReady().insertWord(word, stillReady);
  }

  /// For a frame that has a budget or observers. Those that a budget has left out go first, in the order in which it
  /// did.
  PXD_NOINLINE void runWithCare() {
    std::uint64_t left = machine_.frameBudget == unlimited ? UINT64_MAX : machine_.frameBudget;
    const auto giveCountedTurn = [&](Instance& instance, Position position) {
      const InstanceHandle handle{instance.id};
      const Program& program = machine_.library.program(instance.program);
      turn_.instance = nullptr;
      machine_.tellObservers([&](Observer& observer) { observer.beginTurn(handle, program.module, program.name); });
      const std::uint64_t before = instance.opcodes;
      if (instance.state == InstanceState::ready) endTurn(instance, position, beginTurn(instance));
      const std::uint64_t used = instance.opcodes - before;
      left -= std::min(left, std::max<std::uint64_t>(used, 1));
      turn_.instance = nullptr;
      machine_.tellObservers([&](Observer& observer) { observer.endTurn(handle, used, instance.wasPreempted()); });
    };
    PositionSet& ready = machine_.scheduler.takeReady();
    std::deque<std::uint64_t>& backlog = machine_.scheduler.backlog();
    for (; left > 0 && !backlog.empty(); backlog.pop_front()) {
      const std::optional<Position> position = machine_.store.find(backlog.front());
      if (!position) continue;
      machine_.store[*position].queued = false;
      giveCountedTurn(machine_.store[*position], *position);
    }
    ready.drain([&](std::uint32_t word, std::uint64_t bits) {
      PositionSet::forEachBit(bits, word, [&](Position position) {
        Instance& instance = machine_.store[position];
        if (instance.state != InstanceState::ready) return;
        instance.queued = left == 0;
        left > 0 ? giveCountedTurn(instance, position) : backlog.push_back(instance.id);
      });
    });
  }

  PXD_INLINE Exit beginTurn(Instance& instance) {
    turn_.instance = &instance;
    turn_.budget = budget_ + instance.carry;
    return !instance.exact && machine_.usesFastPath() ? runFast(turn_) : runTurn(turn_);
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
      machine_.scheduler.enterReady(position);
    } else if (exit == Exit::sleep && !instance.exact && !machine_.log.wants(LogLevel::debug)) {
      sleep(instance, position);
    } else if (exit == Exit::ended && !machine_.endHandler && !machine_.log.wants(LogLevel::info)) {
      freeStack(machine_.heap, instance);
      machine_.markEnded(instance, position);
    } else {
      conclude(instance, position, exit);
    }
  }

  /// Each stack, string and list is checked as it grows. Their sum is checked whenever the instance's count of opcodes
  /// passes a multiple of `auditSpan_`, which is often enough because allocating much is charged as many opcodes.
  PXD_COLD Exit auditMemory(Instance& instance, Exit exit) {
    if (exit == Exit::ended || exit == Exit::aborted) return exit;
    if (instance.carry > 0) settle(machine_, instance);
    if (!machine_.exceedsMemory(instance)) return exit;
    if (exit == Exit::wait) releaseString(machine_.heap, instance.key);
    turn_.fail(fmt::format("its stack, strings and lists take more than the instanceMemory limit of {} bytes",
                           machine_.limits.instanceMemory));
    return Exit::aborted;
  }

  PXD_INLINE void sleep(Instance& instance, Position position) {
    const std::int64_t milliseconds = instance.key.asInt();
    if (milliseconds <= 0) {
      machine_.scheduler.enterReady(position);
    } else {
      machine_.scheduler.enterSleeping(instance, position, machine_.scheduler.now() + milliseconds * 1000);
    }
  }

  PXD_NOINLINE void conclude(Instance& instance, Position position, Exit exit) {
    if (exit != Exit::ended && exit != Exit::aborted && instance.exact && leaveEnds(turn_)) {
      if (exit == Exit::wait) releaseString(machine_.heap, instance.key);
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
    machine_.log.deliver();
  }

  void suspend(Instance& instance, Position position, Exit exit) {
    if (machine_.log.wants(LogLevel::debug)) noteSuspension(instance, exit);
    switch (exit) {
    case Exit::sleep: sleep(instance, position); return;
    case Exit::park: instance.state = InstanceState::parked; break;
    case Exit::wait: instance.state = InstanceState::waiting; break;
    case Exit::join: instance.state = InstanceState::joining; break;
    default: instance.state = InstanceState::latent; break;
    }
    machine_.scheduler.enter(instance, position);
  }

  PXD_COLD void noteSuspension(const Instance& instance, Exit exit) {
    const auto note = [&](std::string_view event, std::string message) {
      machine_.note(LogLevel::debug, instance, event, std::move(message));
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
    freeStack(machine_.heap, instance);
    if (machine_.log.wants(LogLevel::info))
      machine_.note(LogLevel::info, instance, "end", "after " + plural(instance.opcodes, "opcode"));
    machine_.markEnded(instance, position);
    if (machine_.endHandler)
      tell([&] { machine_.endHandler({instance.id}, machine_.library.program(instance.program).name); });
  }

  PXD_COLD void abort(Instance& instance, Position position) {
    std::optional<Fault> fault = turn_.fault ? std::optional(describeFault(turn_)) : std::nullopt;
    turn_.hasFaulted = true;
    if (fault) machine_.tellObservers([&](Observer& observer) { observer.onFault(*fault); });
    turn_.hasFaulted = false;
    turn_.fault.reset();
    turn_.aborted = turn_.attention = false;
    machine_.takeApart(instance);
    if (fault)
      fault->isRepeat = !machine_.log.write(
          {LogLevel::error, machine_.frame, fault->program, instance.id, "fault", toString(*fault)});
    if (instance.state != InstanceState::ended) machine_.markEnded(instance, position);
    if (fault) tell([&] { machine_.faultHandler(*fault); });
  }

  /// Calls one of the engine's handlers, between two turns.
  template <class Handler> void tell(Handler handler) {
    turn_.instance = nullptr;
    try {
      handler();
    } catch (...) {
      machine_.note(LogLevel::warning, "callback", "an onEnd or onFault handler threw an exception");
    }
  }

  Machine& machine_;
  Turn turn_;
  const std::int64_t budget_;
  const std::uint64_t auditSpan_;
};

} // namespace

void Machine::runFrame(std::int64_t elapsed) {
  if (isBusy()) {
    note(LogLevel::warning, "refused", "handleScripts was called from inside a callback, and ran no frame");
    return;
  }
  scheduler.advance(elapsed,
                    [&](Instance& instance, Position position) { wake(instance, position, "its time has come"); });
  eventsInFrame = 0;
  Frame(*this).run();
  ++frame;
  scheduler.tidy();
  if (mayHaveUnusedCode) dropUnusedCode();
}

} // namespace pxd::detail
