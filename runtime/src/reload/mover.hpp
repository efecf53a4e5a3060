#pragma once

// Moving an activation rewrites its window in the layout of the edited routine, as a plan says. A reload moves all that
// it can at once. The rest run on in the old code, and the reference interpreter asks again at each crossing.
//
// No frame may pay for matching two versions, so that is done beforehand, and kept for as long as both are loaded.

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

  /// What these two give is good while both versions are loaded. The first is null if the module has been unloaded,
  /// and a plan must not be asked for then.
  VersionMap* versionsOf(const Image& old);
  const MovePlan& plan(const Code& old, std::uint32_t pc, Standing standing);
  /// For the types of these two versions, and for those of any. They are good until the loaded code changes.
  Conversions& conversions(const Image& one, const Image& other);
  Conversions& otherConversions();
  /// Matches all old code with the newest, unless that has been done. It takes time in proportion to the code, so call
  /// it between frames, after whatever may have brought old code.
  void matchOldCode();
  /// Frees what is known of versions that are gone.
  void forgetStale();
  /// Frees what is known of the versions before this one.
  void forget(const Image& newest);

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
  /// Of one old version and the newest. Both may be gone by now.
  struct Known {
    Known(const std::shared_ptr<Image>& before, const std::shared_ptr<Image>& after)
        : old(before), newest(after), versions(*before, *after, conversions) {}

    std::weak_ptr<Image> old;
    std::weak_ptr<Image> newest;
    Conversions conversions;
    VersionMap versions;
    std::unordered_map<const Code*, RoutinePlanner> routines;
    std::optional<std::uint64_t> revision; ///< Of the library, when it last had both.
    bool isMatched = false;
  };

  Known* knownOf(const Image& old);
  bool isCurrent(const Known& known) const;
  RoutinePlanner& plannerOf(Known& known, const Code& old);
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
  std::map<const Image*, Known> known_;         ///< By old version.
  std::optional<Conversions> otherConversions_; ///< Between any other two versions.
  std::uint64_t otherRevision_ = 0;
};

} // namespace pxd::detail
