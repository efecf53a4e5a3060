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
      : machine_(machine), turn_(machine), budget_(machine.budget == unlimited ? noBudget : machine.budget) {}

  void run() {
    machine_.scheduler.takeReady().drain([&](std::uint32_t word, std::uint64_t bits) {
      Instance* chunk = &machine_.store[word * 64];
      PositionSet::forEachBit(bits, word, [&](Position position) {
        Instance& instance = chunk[position % 64];
        if (instance.state == InstanceState::ready) giveTurn(instance, position);
      });
    });
  }

private:
  PXD_INLINE void giveTurn(Instance& instance, Position position) {
    turn_.instance = &instance;
    turn_.budget = budget_ + instance.carry;
    const bool plain = !instance.exact && machine_.usesFastPath();
    const Exit exit = plain ? runFast(turn_) : runTurn(turn_);

    // What is left counts as used only if the instance carries it into its next turn.
    const std::int64_t carry = exit == Exit::preempted ? turn_.budget : std::min<std::int64_t>(turn_.budget, 0);
    instance.opcodes += static_cast<std::uint64_t>(budget_ - turn_.budget + carry);
    instance.carry = static_cast<std::int32_t>(std::max<std::int64_t>(carry, INT32_MIN));

    if (exit == Exit::preempted) {
      machine_.scheduler.enterReady(position);
    } else if (exit == Exit::sleep && !instance.exact && !machine_.log.wants(LogLevel::debug)) {
      sleep(instance, position);
    } else {
      conclude(instance, position, exit);
    }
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
    const std::optional<Fault> fault = turn_.fault ? std::optional(describeFault(turn_)) : std::nullopt;
    turn_.fault.reset();
    turn_.aborted = turn_.attention = false;
    machine_.takeApart(instance);
    if (fault) machine_.note(LogLevel::error, instance, "fault", toString(*fault));
    if (instance.state != InstanceState::ended) machine_.markEnded(instance, position);
    if (fault) tell([&] { machine_.faultHandler(*fault); });
  }

  /// Calls one of the engine's observers, between two turns.
  template <class Observer> void tell(Observer observer) {
    turn_.instance = nullptr;
    try {
      observer();
    } catch (...) {
      machine_.note(LogLevel::warning, "callback", "an onEnd or onFault handler threw an exception");
    }
  }

  Machine& machine_;
  Turn turn_;
  const std::int64_t budget_;
};

} // namespace

void Machine::runFrame(std::int64_t elapsed) {
  if (isBusy()) {
    note(LogLevel::warning, "refused", "handleScripts was called from inside a callback, and ran no frame");
    return;
  }
  scheduler.advance(elapsed,
                    [&](Instance& instance, Position position) { wake(instance, position, "its time has come"); });
  Frame(*this).run();
  ++frame;
  scheduler.tidy();
}

} // namespace pxd::detail
