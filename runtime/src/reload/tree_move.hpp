#pragma once

// A script and its branches move into edited code together. Branches share the variables of one activation, so that
// activation and the first of each branch must be of one version: all of them move, or none does.

#include "frame/mailboxes.hpp"
#include "reload/mover.hpp"

namespace pxd::detail {

class TreeMove {
public:
  TreeMove(const Stacks& stacks, Strands& strands, Mailboxes& mailboxes, Interpreter& interpreter, Mover& mover)
      : stacks_(stacks), strands_(strands), mailboxes_(mailboxes), interpreter_(interpreter), mover_(mover) {}

  /// The script, or one of its branches.
  struct Member {
    Instance* instance = nullptr;
    Strand* strand = nullptr;
    std::vector<Level> levels;
    std::vector<const MovePlan*> plans; ///< By level, also of those that stay. Null where none was asked for.
  };

  /// Moves those activations in old code that `isMeant`, as far as they can. If memory does not allow it, it gives the
  /// reason and changes nothing.
  std::optional<std::string> move(Instance& script, Converter& converter,
                                  const std::function<bool(const Image&)>& isMeant);
  /// Of the last move, each branch before its parent.
  std::span<const Member> members() const { return std::span(members_).first(count_); }

private:
  void plan(Member& member, const std::function<bool(const Image&)>& isMeant);
  /// For an activation whose variables these members' first activations share.
  void planTogether(Member& home, std::size_t level, std::span<const std::size_t> sharers);
  static bool staysInItsRegion(const MovePlan& parent, const MovePlan& branch);
  void relink(const Member& member, const Mover::Move& move);

  const Stacks& stacks_;
  Strands& strands_;
  Mailboxes& mailboxes_;
  Interpreter& interpreter_;
  Mover& mover_;
  std::vector<Member> members_; ///< Those beyond `count_` are kept so that the next need not allocate.
  std::size_t count_ = 0;
  std::vector<Activation> activations_;
  std::vector<Mover::Move> moves_;
  std::map<std::pair<const Strand*, std::uint32_t>, std::vector<std::size_t>> sharers_; ///< By home and height.
  std::deque<MovePlan> sharedPlans_;
  const MovePlan heldBack_{.reason =
                               "it shares its variables with a branch, or with the code around one, that cannot move"};
};

} // namespace pxd::detail
