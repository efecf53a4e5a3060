#pragma once

// Moving an activation rewrites its window in the layout of the edited routine, as a plan says. A reload moves all that
// it can at once. The rest run on in the old code, and the reference interpreter asks again at each crossing.

#include "frame/timing.hpp"
#include "modules/library.hpp"
#include "reload/converter.hpp"
#include "reload/move_plan.hpp"

namespace pxd::detail {

/// One of the innermost activations of an instance, and its plan if it moves.
struct Level {
  Activation activation;
  const MovePlan* plan;

  const Code& code() const { return plan != nullptr ? *plan->code : *activation.code; }
  std::uint32_t pc() const { return plan != nullptr ? plan->pc : activation.pc; }
  std::uint32_t operands() const {
    return plan != nullptr ? plan->operands : activation.code->image->verified.shape(activation.stack).depth;
  }
};

class Mover {
public:
  /// `interpreter` works out first values, and is not used before the first plan.
  Mover(Heap& heap, const Limits& limits, Turns& turns, Library& library, const Scheduler& scheduler,
        const Timing& timing, Interpreter& interpreter)
      : heap_(heap), limits_(limits), turns_(turns), library_(library), scheduler_(scheduler), timing_(timing),
        interpreter_(interpreter) {}

  /// What these three give is good until the loaded code changes. The first is null if the module has been unloaded,
  /// and a plan must not be asked for then.
  VersionMap* versionsOf(const Image& old);
  const MovePlan& plan(const Code& old, std::uint32_t pc, Standing standing);
  Conversions& conversions();
  /// Frees those, if they are no good any more.
  void forgetStale() {
    if (knownRevision_ != library_.revision()) known_.reset();
  }
  void forget() { known_.reset(); }

  /// `levels` go from some activation to the innermost. If memory does not allow it, it gives the reason and changes
  /// nothing.
  std::optional<std::string> move(Instance& instance, std::span<const Level> levels, Converter& converter);
  /// The same in steps, for instances that must move together. A move that is prepared changes nothing that counts, and
  /// must then be committed or abandoned.
  struct Move {
    Instance* instance;
    std::span<const Level> levels;
    std::size_t start = 0; ///< From the base of the stack, as the old windows are.
    std::vector<std::size_t> oldWindows = {};
    std::vector<std::size_t> newWindows = {}; ///< In `cells`.
    std::vector<Cell> cells = {};
  };
  std::optional<std::string> prepare(Move& move, Converter& converter);
  void commit(Move& move);
  void abandon(const Move& move);
  /// Sets `Instance::outdated`, after an activation of the instance, which is exact, has left old code.
  void updateOutdated(Instance& instance);

private:
  struct Known {
    Conversions conversions;
    std::unordered_map<const Image*, VersionMap> versions;
    std::unordered_map<const Code*, RoutinePlanner> routines;
  };

  Known& known();
  bool fill(const Level& level, const Cell* old, Cell* window, Converter& converter);
  void startClocks(const Instance& instance, const MovePlan& plan, Cell* window) const;
  bool giveValue(const MovePlan::Source& source, const Cell* old, const ModuleTypes& types, Converter& converter,
                 Cell* out);

  Heap& heap_;
  const Limits& limits_;
  Turns& turns_;
  Library& library_;
  const Scheduler& scheduler_;
  const Timing& timing_;
  Interpreter& interpreter_;
  std::optional<Known> known_;
  std::uint64_t knownRevision_ = 0;
};

} // namespace pxd::detail
