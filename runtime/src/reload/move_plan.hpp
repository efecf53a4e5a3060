#pragma once

// To move an activation into edited code, one must know where it goes on, and which of its old variables each new one
// takes its value from. That depends only on where it stands, so a plan is made once for each such location, and serves
// every instance there.

#include "reload/crossings.hpp"

#include <map>
#include <memory>

namespace pxd::detail {

/// How an activation came to stand where it does.
enum class Standing : std::uint8_t {
  unstarted,     ///< Its instance has not had a turn.
  afterCrossing, ///< It is a caller, or the last opcode that it ran was a crossing.
  preempted,     ///< It may have come by a jump, even if a crossing stands just before it.
};

/// How an activation moves from one crossing into the newest code, or why it cannot.
struct MovePlan {
  /// Where a variable of the edited routine gets its value.
  struct Source {
    std::uint32_t cell;
    Type type;
    std::optional<std::uint32_t> oldCell;
    Cell firstValue = {}; ///< Without `oldCell`. The image holds it.
  };

  const Code* code = nullptr; ///< Null if it stays.
  std::uint32_t pc = 0;
  std::vector<Source> sources;
  std::string reason; ///< As in `ReloadedPlace`.
};

/// Works out plans, and remembers them for as long as the loaded code stays the same.
class MovePlanner {
public:
  const MovePlan& plan(const Code& old, std::uint32_t pc, Standing standing, const Image& newest);
  void forget() { routines_.clear(); }

private:
  struct Known {
    std::optional<CrossingMatch> crossings;
    std::map<std::pair<std::uint32_t, Standing>, MovePlan> plans;
  };
  std::unordered_map<const Code*, Known> routines_;
};

/// The routine of this name and kind, or null.
const Code* findCounterpart(const Code& old, const Image& newest);

} // namespace pxd::detail
