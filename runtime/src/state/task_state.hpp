#pragma once

// What a capture holds of the strands. Instances go by their positions in it. Whatever can be worked out again is left
// out: the listeners, and which scripts are guided.

#include "frame/mailboxes.hpp"

namespace pxd::detail {

struct TaskState {
  struct Branch {
    Position position;
    Position parent;
    std::uint32_t height;
    std::uint32_t depth;
    const Code* shared;
  };
  /// Only of an instance that has one of these.
  struct Note {
    Position position;
    std::uint64_t owner;
    std::int64_t due;
    std::int64_t debt;
    std::uint64_t debtFrame;
  };
  struct OwnerClocks {
    std::uint64_t entity;
    double scale;
    std::map<std::string, Clock, std::less<>> clocks;
  };

  /// Call this first, and then `add` for each instance that has a strand, in order.
  void begin(Strands& strands);
  /// `positionOf` gives that of an earlier instance.
  void add(const Strand& strand, Position position, const std::function<Position(std::uint64_t id)>& positionOf);
  void clear();
  /// The store holds the instances, none of which has a strand, and the scheduler all that are no branches.
  void install(const InstanceStore& store, Scheduler& scheduler, Strands& strands, Mailboxes& mailboxes, Timing& timing,
               bool hasBudgets) const;

  static std::optional<Note> noteOf(const Strand& strand, Position position);

  std::vector<Branch> branches;
  std::vector<Note> notes;
  std::vector<Position> listening;
  std::vector<OwnerClocks> owners; ///< Those with a time scale or a clock, by entity.
  std::map<std::string, ModuleClock, std::less<>> modules;
};

} // namespace pxd::detail
