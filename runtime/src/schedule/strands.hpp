#pragma once

// An instance has no room for anything more. So one that has an owner, branches, a listener, a budget or a time scale
// gets a *strand* beside it, and the others pay nothing.
//
// A branch is an instance too, with a state and a stack of its own. Strands join a script and its branches into a tree,
// whose root is the script. Only the root gets turns, in which it runs those of its tree that are ready.

#include "schedule/clock.hpp"
#include "schedule/instance_store.hpp"
#include "support/name_map.hpp"

#include <deque>
#include <map>
#include <unordered_map>

namespace pxd::detail {

struct Listener;
struct Strand;

/// What belongs to one entity. It is kept while the entity has an instance or a time scale.
struct Holdings {
  std::uint64_t entity = 0;
  double scale = 1;
  std::map<std::string, Clock, std::less<>> clocks; ///< By module, for those in which its scale has counted.
  Strand* first = nullptr;                          ///< Its scripts, in start order.
  Strand* last = nullptr;
};

struct Strand {
  bool isPaused() const { return root->clock != nullptr && root->clock->rate == 0; }
  /// Whether it has a branch in a region of at least this depth, in the activation of that height or above it.
  bool hasBranchFrom(std::uint32_t atHeight, std::uint32_t atDepth) const {
    return last != nullptr && std::pair(last->height, last->depth) >= std::pair(atHeight, atDepth);
  }

  Instance* instance = nullptr;
  Strand* root = nullptr;
  Strand* parent = nullptr;
  Strand* first = nullptr; ///< Its branches, in the order in which they were started.
  Strand* last = nullptr;
  Strand* previous = nullptr; ///< Among its parent's branches, or its owner's scripts.
  Strand* next = nullptr;
  /// Of a branch: itself or the ancestor whose parent's stack holds the variables that they share.
  Strand* anchor = nullptr;
  const Code* shared = nullptr; ///< The routine of those variables.
  Strand* borrower = nullptr;   ///< The running branch that has the variables of one of its activations.
  Listener* listener = nullptr; ///< The innermost.
  Holdings* owner = nullptr;    ///< These two are only of a root.
  const Clock* clock = nullptr; ///< Null for game time.

  std::int64_t due = 0;  ///< On its clock, while it sleeps and that runs at another rate than the game's. Otherwise 0.
  std::int64_t debt = 0; ///< What its atomic blocks had overspent ...
  std::uint64_t debtFrame = 0; ///< ... at the end of this frame.
  std::int64_t budget = 0;     ///< These two are of the round `ranIn`: what is left, and what atomic blocks have taken.
  std::int64_t loan = 0;
  std::uint64_t ranIn = 0;
  std::uint64_t wokenIn = 0; ///< It does not run in this round.

  Position position = 0;
  std::uint32_t height = 0; ///< These two say in which activation and region of its parent a branch was started.
  std::uint32_t depth = 0;
  bool wasPaused = false; ///< Of a root, when its clock was last looked at.
  bool isQueued = false;  ///< It is still to run in its root's present turn.
};

/// Calls `visit(strand)` for a tree, with each strand after its branches. That is the order of the source.
template <class Visit> void forEachStrand(Strand& root, Visit visit) {
  const auto deepest = [](Strand* strand) {
    while (strand->first != nullptr) strand = strand->first;
    return strand;
  };
  for (Strand* strand = deepest(&root); strand != &root;
       strand = strand->next != nullptr ? deepest(strand->next) : strand->parent)
    visit(*strand);
  visit(root);
}

struct ModuleClock {
  double scale = 1;
  Clock clock;
};

class Strands {
public:
  Strand& of(const Instance& instance) const { return *byId_.find(instance.id)->second; }
  Strand* find(const Instance& instance) const { return instance.hasStrand ? &of(instance) : nullptr; }
  /// The instance itself, unless it is a branch.
  Instance& scriptOf(Instance& instance) const { return instance.isBranch ? *of(instance).root->instance : instance; }
  std::uint64_t entityOf(const Instance& instance) const {
    const Holdings* owner = instance.hasStrand ? of(instance).root->owner : nullptr;
    return owner != nullptr ? owner->entity : 0;
  }
  bool empty() const { return byId_.empty(); }
  std::uint32_t branchCount() const { return branches_; }

  /// Gives the one that it has, if any.
  Strand& attach(Instance& instance, Position position);
  /// It must have no branch and no listener left.
  void detach(Strand& strand);
  /// `isInBottom` says that the parent is a branch, and that the activation is its first.
  void addBranch(Strand& parent, Strand& branch, std::uint32_t height, std::uint32_t depth, bool isInBottom);

  Holdings* findOwner(std::uint64_t entity);
  Holdings& owner(std::uint64_t entity);
  void giveTo(std::uint64_t entity, Strand& root);
  void forgetIfUnused(const Holdings& owner);
  std::unordered_map<std::uint64_t, Holdings>& owners() { return owners_; }
  std::map<std::string, ModuleClock, std::less<>>& moduleClocks() { return moduleClocks_; }

  /// Forgets all, without a look at any instance.
  void clear();
  /// Frees the spare memory, once there is no strand.
  void trim();

private:
  /// The branches of one race have ids in a row, and so get neighbouring buckets.
  struct IdHash {
    std::size_t operator()(std::uint64_t id) const {
      return NumberHash()(id / 8) * 8 + static_cast<std::size_t>(id % 8);
    }
  };

  tsl::robin_map<std::uint64_t, Strand*, IdHash> byId_;
  std::deque<Strand> pool_; ///< A strand that is detached stays readable until the frame is over.
  Strand* spare_ = nullptr;
  std::uint32_t branches_ = 0;
  std::unordered_map<std::uint64_t, Holdings> owners_;
  std::map<std::string, ModuleClock, std::less<>> moduleClocks_;
};

} // namespace pxd::detail
