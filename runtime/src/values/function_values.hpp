#pragma once

// A function value points into one version of a module. A reload must find each one, to send it on to the newest code
// or else to keep its code alive.

#include "values/records.hpp"

namespace pxd::detail {

/// Goes through values, and comes to each function value in them once.
class FunctionValueWalk {
public:
  /// Calls `visit(function)` for each, the inner ones first.
  template <class Visit> void walk(Cell value, Type type, const Visit& visit) {
    walkHolders(value, type, [&](Cell holder, Type holderType) {
      if (holderType.kind() == TypeKind::function) visit(holder);
    });
  }
  /// Calls `visit(container, type)` for those, and for each container that may hold one.
  template <class Visit> void walkHolders(Cell value, Type type, const Visit& visit) {
    // A function value, and so whatever holds one, has a nesting.
    if (nestingOf(value, type) == 0) return;
    if (value.as<Counted>()->references > 1 && !seen_.emplace(value.bits, true).second) return;
    forEachInner(value, type, [&](const Cell* inner, Type innerType) { walkHolders(*inner, innerType, visit); });
    visit(value, type);
  }

private:
  NumberMap<bool> seen_; ///< By the address of a container that is shared.
};

} // namespace pxd::detail
