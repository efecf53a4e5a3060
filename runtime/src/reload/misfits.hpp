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

/// For a number that does not fit.
std::string explainNumber(Cell value, const Conversion& conversion, std::string_view subject);
/// Adds a note for each member that is dropped, or is no enum any more.
void explainLosses(const Reshaping& reshaping, std::string_view subject, std::set<std::string>& notes);
std::string explainMergedKeys(std::string_view subject);

} // namespace pxd::detail
