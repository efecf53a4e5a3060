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

/// The plain numbers among a manager's state.
struct Counters {
  std::uint64_t frame = 0;
  std::uint64_t random = 0;
  std::uint64_t lastId = 0;
  std::uint64_t lastTicket = 0;
};

/// Everything behind a `ScriptManager`: the small owners, and the life of an instance, which needs them all.
struct Machine : Counters {
  Machine(const Limits& initial, Allocator* allocator);
  ~Machine();
  Machine(const Machine&) = delete;
  Machine& operator=(const Machine&) = delete;

  // machine.cpp: starting, waking and ending

  /// A ready instance whose parameters are zero, for the caller to fill. Null on failure, which `startFailure`
  /// explains.
  Instance* createInstance(std::uint32_t program, const Code& code) {
    const bool isPlain = store.hasRoom() && store.liveCount() < limits.instances &&
                         code.frameCells <= Instance::inlineCells && !code.image->retired && !log.wants(LogLevel::info);
    if (!isPlain) return createAnyInstance(program, code);
    Instance* instance = store.append();
    instance->begin(code.entry, ++lastId, program);
    scheduler.enterReady(store.size() - 1);
    return instance;
  }
  Instance* createAnyInstance(std::uint32_t program, const Code& code);
  void wake(Instance& instance, Position position, std::string_view reason) {
    scheduler.leave(instance, position);
    if (instance.state == InstanceState::waiting) releaseString(heap, instance.key);
    instance.state = InstanceState::ready;
    instance.key = {};
    scheduler.enterReady(position);
    if (log.wants(LogLevel::debug)) noteWaking(instance, reason);
  }
  PXD_COLD void noteWaking(const Instance& instance, std::string_view reason);
  bool stop(InstanceHandle handle);
  /// Stops the instances of one module, or of all, and the engine's calls into it.
  void stopAll(std::optional<std::string_view> module);
  /// Releases what an instance holds.
  void takeApart(Instance& instance) {
    forEachCounted(instance, [&](Cell cell, Type type) { release(heap, cell, type); });
    freeStack(heap, instance);
  }
  /// Removes an instance from the living, and wakes those that join it.
  void markEnded(Instance& instance, Position position) {
    store.markEnded(instance, position);
    if (instance.outdated) mayHaveUnusedCode = true;
    if (scheduler.hasJoiners()) wakeJoiners(instance.id);
  }
  void wakeJoiners(std::uint64_t task);

  /// For an instance that is not exact, this is the start of its segment.
  Activation innermost(const Instance& instance) const {
    const auto [code, pc] = instance.exact ? std::pair(instance.code, instance.pc) : library.placeOf(instance.op);
    return {code, pc, instance.frame, code->stackAt(pc)};
  }
  /// Outermost first.
  void listActivations(const Instance& instance, std::vector<Activation>& activations) const;
  /// Calls `visit(cell, type)` for each string and list that the instance holds.
  template <class Visit> void forEachCounted(Instance& instance, Visit visit) const {
    if (instance.state == InstanceState::waiting) visit(instance.key, Type::string);
    const Code& top = instance.exact ? *instance.code : *library.placeOf(instance.op).first;
    if (top.isProgram && !top.countedCells) return;
    Activation activation = innermost(instance);
    do {
      if (!activation.code->countedCells) continue;
      forEachCell(activation, [&](Cell& cell, Type type) {
        if (type.isCounted() && cell.bits != 0) visit(cell, type);
      });
    } while (stepOut(activation));
  }
  /// Whether its stack, strings and lists together take more than `Limits::instanceMemory`.
  bool exceedsMemory(Instance& instance) const;
  Turn* turnOf(const Instance& instance) const;
  std::string_view programOf(const Turn& running) const;

  bool isBusy() const { return turn != nullptr; }
  bool usesFastPath() const { return tier == Tier::fast && !log.wants(LogLevel::trace) && !observesOpcodes; }
  std::uint64_t nextRandom();

  /// An observer may remove itself or another meanwhile.
  template <class Tell> void tellObservers(Tell tell) {
    for (std::size_t i = 0; i < observers.size(); ++i) tell(*observers[i]); // NOLINT(modernize-loop-convert)
  }

  /// These log a record, if its level is on.
  void note(LogLevel level, std::string_view event, std::string message);
  void note(LogLevel level, const Instance& instance, std::string_view event, std::string message);
  void note(LogLevel level, const Turn& running, std::string_view event, std::string message);

  // reload/reload.cpp

  /// Between frames: forgets the replaced versions of modules in which no instance stands.
  void dropUnusedCode();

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
  std::uint64_t frameBudget = unlimited;
  std::uint32_t eventsInFrame = 0; ///< Fired by scripts.
  std::uint64_t stops = 0;         ///< Counts the instances that were stopped.
  bool mayHaveUnusedCode = false;
  std::vector<Observer*> observers;
  bool observesOpcodes = false;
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
Cell randomInt(Turn& turn, std::int64_t low, std::int64_t high);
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
/// The same with the globals of a save, and its `strings` for `Image::prepare`. An extern that the engine lacks is
/// linked to a function that faults.
Result<std::shared_ptr<Image>> linkImage(Machine& machine, const VerifiedModule& module, std::string_view name,
                                         std::vector<std::shared_ptr<GlobalSlot>> globals,
                                         std::span<const Cell> strings);
/// Lists every extern that is missing or has other types.
Result<> checkExterns(const Bindings& bindings, const Module& module, std::string_view file);
/// `name`, or else the stem of the module's file.
std::string moduleNameFor(const VerifiedModule& module, std::string_view name);
/// Gives first values to the globals that are not also in `earlier`.
Result<> initializeGlobals(Machine& machine, const Image& image, const Image* earlier = nullptr);
Result<std::string> loadModule(Machine& machine, const VerifiedModule& module, std::string_view name);
Result<> unloadModule(Machine& machine, std::string_view name);

// engine_calls.cpp

/// The result holds a reference. `spent` counts against `Limits::callOpcodes`, and grows by what the call takes.
Result<Cell> callFunction(Machine& machine, const Code& function, Arguments arguments, std::int64_t& spent);
Checked<InstanceHandle> startProgram(Machine& machine, std::uint32_t program, Arguments arguments);
std::size_t emitFromEngine(Machine& machine, std::string_view event, Arguments arguments);
Result<> resumeLatent(Machine& machine, Ticket ticket, const Value& result);

// inspection.cpp

/// With `inOpcode`, the activation is in the midst of the opcode before its `pc`, as every caller is.
StackFrame describeFrame(const Activation& activation, bool inOpcode);
/// A variable that people can see.
struct NamedCell {
  std::string name;
  Type type;
  Cell* cell; ///< Null if no reachable code uses it.
};
std::vector<NamedCell> variablesOf(const Activation& activation, bool inOpcode);
/// Whether the instance's innermost activation is in the midst of an opcode, as one that sleeps or waits is.
bool isInOpcode(const Machine& machine, const Instance& instance);
/// Null if it has ended. While an observer looks at a function that the engine called, the null handle gives that.
Instance* findInspected(const Machine& machine, InstanceHandle handle);
InstanceInfo inspectInstance(Machine& machine, Instance& instance, std::size_t levels = SIZE_MAX);
/// Of the turn's instance, which has just faulted.
Fault describeFault(const Turn& turn);

} // namespace pxd::detail
