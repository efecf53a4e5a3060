#pragma once

// Most scripts run on game time, with the manager's one budget. This part sees to those that do not: it finds their
// clocks and budgets, marks them as guided, and works out when they wake.
//
// A module that has had a time scale keeps a clock, and so does each pair of a module and an entity that has had one. A
// sleeper's timer is in game time, so it is set again whenever its clock changes its rate.

#include "modules/library.hpp"
#include "schedule/scheduler.hpp"

#include <pxd/result.hpp>

namespace pxd::detail {

class Timing {
public:
  Timing(const InstanceStore& store, Scheduler& scheduler, Strands& strands, const Library& library)
      : store_(store), scheduler_(scheduler), strands_(strands), library_(library) {}

  /// Whether the engine has given any program a budget, or any module a time scale.
  bool hasExceptions() const { return hasOwnBudgets_ || !strands_.moduleClocks().empty(); }
  /// Null for game time.
  const Clock* clockOf(const Instance& instance) const;
  /// What its program asks for or was given, or 0.
  std::uint32_t budgetOf(const Instance& script) const;

  /// The script's strand, which knows its clock.
  Strand& attach(Instance& script, Position position);
  /// Makes the script guided if it has to be, and sets its timers and its readiness by its clock.
  void review(Instance& script, Position position);
  /// After a guided turn: lets the script do without a guide, or without its strand, if it can.
  void relax(Strand& root);
  /// For a script that has just been started.
  void adopt(Instance& script, Position position, std::uint64_t entity);

  /// `due` is on the strand's clock, and still to come.
  void sleepUntil(Strand& strand, std::int64_t due);
  std::int64_t now(const Strand& strand) const {
    return strand.root->clock != nullptr ? strand.root->clock->read(scheduler_.now()) : scheduler_.now();
  }

  Result<> setScale(std::uint64_t entity, double scale);
  Result<> setScale(std::string_view module, double scale);
  void setBudget(std::uint32_t program, std::uint32_t opcodes);
  /// Gives the module's clocks, which a script that is in mid-turn may still read.
  std::shared_ptr<void> forget(std::string_view module);

private:
  const std::string& moduleOf(const Instance& instance) const { return library_.programs()[instance.program].module; }
  const Clock* findClock(const Instance& script, Holdings* owner) const;
  void setRate(Clock& clock, const Holdings& owner, std::string_view module) const;
  bool needsGuide(const Instance& script, const Clock* clock) const {
    return (clock != nullptr && clock->rate != Clock::unit) || budgetOf(script) != 0;
  }

  const InstanceStore& store_;
  Scheduler& scheduler_;
  Strands& strands_;
  const Library& library_;
  bool hasOwnBudgets_ = false;
};

} // namespace pxd::detail
