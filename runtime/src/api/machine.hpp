#pragma once

// A machine is all that stands behind one `ScriptManager`. It does no work. It owns the parts, and hands each one the
// others that it needs, so that no part knows the whole. They are listed from the lowest up, in the order in which they
// are made. Only this folder sees the machine.

#include "frame/frame_loop.hpp"
#include "frame/real_time.hpp"
#include "observe/inspector.hpp"
#include "reload/bridge.hpp"
#include "reload/event_bridge.hpp"
#include "state/restorer.hpp"

namespace pxd::detail {

struct Machine {
  Machine(const Limits& initial, Allocator* allocator)
      : limits(initial), heap(std::make_shared<Heap>(allocator, initial.managerMemory)) {}
  Machine(const Machine&) = delete;
  Machine& operator=(const Machine&) = delete;

  Limits limits;
  std::shared_ptr<Heap> heap; ///< A snapshot may keep it beyond the machine's life.

  Counters counters;
  ProgramTable programs;
  InstanceStore store{*heap};
  Strands strands;
  Scheduler scheduler{store, strands};
  Stacks stacks;

  Bindings bindings;
  Turns turns{*heap, limits, programs, bindings.enums(), strands};
  Logger log{counters, programs, limits};
  Effects effects{log};
  Observers observers;

  Library library{programs};
  std::shared_ptr<NativeImages> natives = std::make_shared<NativeImages>();
  Linker linker{heap, limits, bindings, programs, stacks, *natives};

  Timing timing{store, scheduler, strands, library};
  Lifecycle lifecycle{*heap, limits, counters, store, scheduler, strands, library, stacks, timing, log};
  EventBridge eventBridge{*heap, limits, library, bindings, mover, log};
  Mailboxes mailboxes{turns, eventBridge, stacks, lifecycle, log};
  FaultReports faults{turns, stacks, observers, log};
  UnwindingParts unwinding{turns,     scheduler,   strands, stacks,    lifecycle,
                           mailboxes, interpreter, faults,  observers, log};
  Unwinder unwinder{unwinding};
  EndingParts ending{unwinding, *heap, store, library, timing, unwinder};
  Endings endings{ending};
  Guide guide{{ending, counters, endings}};
  Events events{*heap, limits, library, scheduler, strands, lifecycle, mailboxes, eventBridge, endings, log};
  Mover mover{*heap, limits, turns, library, scheduler, timing, interpreter};
  TreeMove trees{stacks, strands, mailboxes, interpreter, mover};
  Bridge bridge{*heap, limits, counters, bindings, mover, trees, mailboxes, log};
  Interpreter interpreter{turns,
                          limits,
                          stacks,
                          *natives,
                          log,
                          observers,
                          {counters, scheduler, effects, library, lifecycle, endings, events, bridge}};

  EngineCalls calls{*heap,     limits,      turns,    library, store,     stacks,
                    lifecycle, interpreter, unwinder, endings, observers, log};
  Loading loading{*heap, counters, turns, linker, library, lifecycle, endings, timing, calls, log};
  FrameLoop frames{{turns, counters, store, scheduler, library, stacks, lifecycle, events, faults, endings, guide,
                    interpreter, observers, log}};
  RealTime realTime;

  Inspector inspector{*heap, limits, turns, library, store, stacks, interpreter};
  Reloader reloader{linker,  library, store,
                    loading, log,     {*heap, limits, stacks, scheduler, bindings, lifecycle, timing, mover, trees}};
  LiveState state{heap, limits, counters, library, store, scheduler, stacks, strands, mailboxes, timing};
  Restorer restorer{state, turns, linker, loading, reloader, endings, log};
};

/// Lasts as long as one call of the public API. After the outermost, it does what had to wait for that.
class ApiCall {
public:
  explicit ApiCall(Machine& machine) : machine_(machine) {}
  ~ApiCall() {
    if (machine_.turns.isBusy()) return;
    machine_.log.deliver();
    machine_.turns.freeDropped();
  }
  ApiCall(const ApiCall&) = delete;
  ApiCall& operator=(const ApiCall&) = delete;

  Machine* operator->() const { return &machine_; }
  /// For the result of a call that may have brought in code.
  template <class T> T warningOfStaleCode(T result) const {
    for (std::string& warning : machine_.natives->takeWarnings()) {
      if (machine_.interpreter.wantsNativeCode()) machine_.log.note(LogLevel::warning, "native", std::move(warning));
    }
    return result;
  }

private:
  Machine& machine_;
};

} // namespace pxd::detail
