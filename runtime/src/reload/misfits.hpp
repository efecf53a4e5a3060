#pragma once

// What becomes of a number in a conversion, and the words for what does not keep its meaning.

#include "reload/conversion.hpp"

#include <pxd/detail/cell.hpp>

#include <set>

namespace pxd::detail {

struct Scalar {
  Cell cell;
  bool fits;
  bool isMember = false;
};

Scalar convertScalar(Cell value, const Conversion& conversion);

/// These add the notes for a number that does not fit, and for a struct or a map that has lost something.
void explainMisfit(Cell value, const Conversion& conversion, std::string_view subject, std::set<std::string>& notes);
void explainLosses(const Reshaping& reshaping, bool hasMergedKeys, std::string_view subject, std::set<std::string>& notes);

} // namespace pxd::detail
