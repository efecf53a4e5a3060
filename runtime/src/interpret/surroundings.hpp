#pragma once

// Most opcodes need only their own instance. A few reach other instances, or notice a reload. The parts that do those
// things run the interpreter in their turn, so it knows them only by these interfaces.

#include "code/image.hpp"
#include "host/effects.hpp"
#include "modules/library.hpp"
#include "schedule/counters.hpp"
#include "schedule/scheduler.hpp"

namespace pxd::detail {

/// Other instances, as opcodes see them.
class Tasks {
public:
  virtual ~Tasks() = default;

  /// Starts a program, which has this number in the manager. Its parameters are zero, for the caller to fill. Null
  /// after a fault.
  virtual Instance* spawn(Turn& turn, std::uint32_t program, const Code& code) = 0;
  /// The same for another owner than the turn's, or with 0 for none.
  virtual Instance* spawnFor(Turn& turn, std::uint32_t program, const Code& code, std::uint64_t entity) = 0;
  virtual bool isAlive(InstanceHandle handle) const = 0;
  /// Null for game time.
  virtual const Clock* clockOf(const Instance& instance) const = 0;
};

/// Ending a script from outside it, which runs its cleanups.
class Stopping {
public:
  virtual ~Stopping() = default;

  /// These do nothing if it has ended.
  virtual void stop(Turn& turn, InstanceHandle handle) = 0;
  virtual void fail(InstanceHandle handle, std::string_view message) = 0;
};

struct EventArgument {
  Cell* cells = nullptr;
  Type type;
  const Image* source = nullptr; ///< Whose type that is, if a script has fired the event.
  /// In the place of the cells, for a struct or a map of the engine's. Each listener gets it as its own type.
  const Value* value = nullptr;
};

class EventSink {
public:
  virtual ~EventSink() = default;

  /// The arguments stay the caller's. With an entity, the event is only for that one's instances.
  virtual void emit(Turn& turn, std::optional<std::uint64_t> entity, std::string_view event,
                    std::span<const EventArgument> arguments) = 0;
};

/// For an instance that stands in code which a reload has replaced. Only the reference interpreter runs one.
class OldCode {
public:
  virtual ~OldCode() = default;

  /// The routine that old code runs when it calls or spawns this one of its own.
  virtual const Code& targetOf(const Code& routine) = 0;

  enum class Moment : std::uint8_t { beforeOpcode, afterCrossing, awaitingResult };
  /// Moves the innermost activation into the newest code, if it can, and says whether it did.
  virtual bool catchUp(Turn& turn, Moment moment) = 0;
  /// The same for all of a script with branches, between two of its turns.
  virtual void catchUp(Turn& turn, Strand& root) = 0;
  /// Call when an activation has left old code.
  virtual void updateOutdated(Instance& instance) = 0;

  /// If the global of this index has another type now, does the site's work on that one, and gives true.
  virtual bool useGlobal(Turn& turn, const Image& old, std::uint32_t global, const PlaceSite& site, Cell* window) = 0;

  /// These convert, where they lie, the values that pass between two versions, or between old code and the engine.
  virtual void passResult(Turn& turn, const Code& callee, const CallSite& site, Cell* handedBack) = 0;
  /// For a call through a value of the type `function`, which is the caller's.
  virtual void passArguments(Turn& turn, const Image& caller, Type function, const Code& callee, Cell* arguments) = 0;
  virtual void passToImport(Turn& turn, const Image& old, const Extern& import, const Code& callee,
                            Cell* arguments) = 0;
  virtual void passToEngine(Turn& turn, const Image& old, const Extern& callee, Cell* arguments) = 0;
  virtual void passFromEngine(Turn& turn, const Image& old, const Extern& callee, Cell& result) = 0;
};

struct Surroundings {
  Counters& counters;
  const Scheduler& scheduler;
  Effects& effects;
  const Library& library;
  Tasks& tasks;
  Stopping& stopping;
  EventSink& events;
  OldCode& oldCode;
};

} // namespace pxd::detail
