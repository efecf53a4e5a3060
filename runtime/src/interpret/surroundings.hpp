#pragma once

// Most opcodes need only their own instance. A few reach other instances, or notice a reload. The parts that do those
// things run the interpreter in their turn, so it knows them only by these interfaces.

#include "code/image.hpp"
#include "host/effects.hpp"
#include "schedule/counters.hpp"
#include "schedule/scheduler.hpp"

namespace pxd::detail {

/// Other instances, as opcodes see them.
class Tasks {
public:
  virtual ~Tasks() = default;

  /// Starts the program that `image` knows by this number. Its parameters are zero, for the caller to fill. Null after
  /// a fault.
  virtual Instance* spawn(Turn& turn, const Image& image, std::uint32_t program) = 0;
  /// False if it had already ended.
  virtual bool stop(InstanceHandle handle) = 0;
  virtual bool isAlive(InstanceHandle handle) const = 0;
};

struct EventArgument {
  Cell cell;
  Type type;
};

class EventSink {
public:
  virtual ~EventSink() = default;

  /// The arguments stay the caller's.
  virtual void emit(Turn& turn, std::string_view event, std::span<const EventArgument> arguments) = 0;
};

/// For an instance that stands in code which a reload has replaced. Only the reference interpreter runs one.
class OldCode {
public:
  virtual ~OldCode() = default;

  /// The function that a call from `site` in old code runs: the newest, unless its signature has changed.
  virtual const Code& newestCallee(const CallSite& site) = 0;
  /// Moves the innermost activation into the newest code, if it can. It must have just run a crossing, or been
  /// returned to.
  virtual void catchUp(Instance& instance) = 0;
  /// Call when an activation has left old code.
  virtual void updateOutdated(Instance& instance) = 0;
};

struct Surroundings {
  Counters& counters;
  const Scheduler& scheduler;
  Effects& effects;
  Tasks& tasks;
  EventSink& events;
  OldCode& oldCode;
};

} // namespace pxd::detail
