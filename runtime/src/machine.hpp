#pragma once

#include "bindings.hpp"
#include "interpret/frames.hpp"
#include "interpret/strings.hpp"
#include "library.hpp"
#include "logger.hpp"
#include "schedule/scheduler.hpp"

namespace pxd::detail {

struct EventArgument {
  Cell cell;
  Type type;
};

/// Everything behind a `ScriptManager`: the small owners, and the life of an instance, which needs them all.
struct Machine {
  Machine(const Limits& initial, Allocator* allocator);
  ~Machine();
  Machine(const Machine&) = delete;
  Machine& operator=(const Machine&) = delete;

  // machine.cpp: starting, waking and ending

  /// A ready instance whose parameters are zero, for the caller to fill. Null on failure, which `startFailure`
  /// explains.
  Instance* createInstance(std::uint32_t program, const Code& code);
  void wake(Instance& instance, Position position, std::string_view reason);
  bool stop(InstanceHandle handle);
  /// Stops the instances of one module, or of all, and the engine's calls into it.
  void stopAll(std::optional<std::string_view> module);
  /// Releases what an instance holds.
  void takeApart(Instance& instance);
  /// Removes an instance from the living, and wakes those that join it.
  void markEnded(Instance& instance, Position position);

  /// For an instance that is not exact, this is the start of its segment.
  Activation innermost(const Instance& instance) const;
  Turn* turnOf(const Instance& instance) const;
  std::string_view programOf(const Turn& running) const;

  bool isBusy() const { return turn != nullptr; }
  bool usesFastPath() const { return tier == Tier::fast && !log.wants(LogLevel::trace); }
  std::uint64_t nextRandom();

  /// These log a record, if its level is on.
  void note(LogLevel level, std::string_view event, std::string message);
  void note(LogLevel level, const Instance& instance, std::string_view event, std::string message);
  void note(LogLevel level, const Turn& running, std::string_view event, std::string message);

  // frame.cpp

  void runFrame(std::int64_t elapsed);

  std::shared_ptr<Heap> sharedHeap;
  Heap& heap;
  Limits limits;
  Logger log;
  Bindings bindings;
  Library library;
  InstanceStore store;
  Scheduler scheduler;

  std::array<Callback<std::string_view, int, int>, 5> setIntHandlers;
  Callback<std::string_view> printHandler;
  Callback<InstanceHandle, std::string_view> endHandler;
  Callback<const Fault&> faultHandler;

  std::uint32_t budget = 128;
  Tier tier = Tier::fast;
  std::uint64_t frame = 0;
  std::uint64_t random = 0;
  std::uint64_t lastId = 0;
  std::uint64_t lastTicket = 0;
  std::optional<std::chrono::steady_clock::time_point> lastRealFrame;

  Turn* turn = nullptr; ///< The innermost one.
  /// Code and callables that were dropped while they might be running. They go when the machine is idle.
  std::vector<std::shared_ptr<void>> dropped;
  std::string startFailure;

  // Scratch space for single opcodes, kept so that they do not allocate.
  std::vector<TextPart> textParts;
  std::vector<EventArgument> eventArguments;
};

/// Lasts as long as one call of the public API, and afterwards does what had to wait.
class Visit {
public:
  explicit Visit(Machine& machine) : machine_(machine) {}
  ~Visit() {
    if (machine_.isBusy()) return;
    machine_.log.deliver();
    if (!machine_.dropped.empty()) std::exchange(machine_.dropped, {}).clear();
  }
  Visit(const Visit&) = delete;
  Visit& operator=(const Visit&) = delete;

private:
  Machine& machine_;
};

// effects.cpp: what scripts do to the engine and to each other

/// `operands` are the name, nr and value. These two release their string.
void sendSetInt(Turn& turn, Target target, const Cell* operands);
void sendPrint(Turn& turn, Cell text);
/// These give how many instances were reached. If one cannot be started, `emitter` faults.
std::size_t fireTrigger(Machine& machine, Trigger trigger, std::string_view subject,
                        std::span<const EventArgument> arguments, Turn* emitter);
std::size_t fireEvent(Machine& machine, std::string_view event, std::span<const EventArgument> arguments,
                      Turn* emitter);

// modules.cpp

/// An image with its externs linked and its globals made, but not yet given their first values.
/// It takes over the globals of `earlier` that keep their name and type, and are no constants.
Result<std::shared_ptr<Image>> linkImage(Machine& machine, const VerifiedModule& module, std::string_view name,
                                         const Image* earlier = nullptr);
/// Gives first values to the globals that are not also in `earlier`.
Result<> initializeGlobals(Machine& machine, const Image& image, const Image* earlier = nullptr);
Result<std::string> loadModule(Machine& machine, const VerifiedModule& module, std::string_view name);
Result<> unloadModule(Machine& machine, std::string_view name);

// engine_calls.cpp

/// The result holds a reference.
Result<Cell> callFunction(Machine& machine, const Code& function, Arguments arguments);
Checked<InstanceHandle> startProgram(Machine& machine, std::uint32_t program, Arguments arguments);
std::size_t emitFromEngine(Machine& machine, std::string_view event, Arguments arguments);
Result<> resumeLatent(Machine& machine, Ticket ticket, const Value& result);

// inspection.cpp

InstanceInfo inspectInstance(Machine& machine, Instance& instance);
/// Of the turn's instance, which has just faulted.
Fault describeFault(const Turn& turn);

} // namespace pxd::detail
