#pragma once

// An expression runs in a manager of its own, which has none of the game's code. So each function value in the
// variables that it gets is replaced by a stand-in. That can be copied and compared, and faults if it is called.

#include "scope.hpp"

namespace pxd::debug {

class StandIns {
public:
  /// The variable's value, with stand-ins.
  Value replaceIn(const Shown& variable);
  /// The expression's value, with the originals. `renamed` has the game's names for other functions.
  Value restoreIn(const Value& value, const std::map<std::string, std::string>& renamed) const;

private:
  Value replace(const Value& value, const TypeTable& types, Type type);

  std::vector<Value> originals_;
  std::multimap<std::string, std::int32_t> numbers_; ///< By the text of the original's name and captures.
};

} // namespace pxd::debug
