#pragma once

// After a reload, a stored function value follows its function into the newest code, if that still fits its type and
// takes what it has captured. Any other keeps its old code, which then stays loaded.

#include "reload/mover.hpp"
#include "values/function_values.hpp"

namespace pxd::detail {

/// Changes function values where they lie, so no snapshot may share them.
class Following {
public:
  Following(Heap& heap, const Limits& limits, Mover& mover, Converter& converter)
      : heap_(heap), limits_(limits), mover_(mover), converter_(converter) {}

  /// For all that are in a variable's value.
  void follow(Cell value, Type type);
  /// A sentence for each function that has values which keep their old code.
  std::set<std::string> takeNotes() { return std::exchange(notes_, {}); }

private:
  /// How the values of one function and one type go on.
  struct Route {
    const Code* code = nullptr; ///< Null if they stay.
    Type type = {};
    std::vector<Reshaping::Part> captures = {};
    std::string obstacle = {};
  };

  Route findRoute(Cell function);
  void followOne(Cell function, Cell whole, Type wholeType);

  Heap& heap_;
  const Limits& limits_;
  Mover& mover_;
  Converter& converter_;
  FunctionValueWalk walk_;
  std::map<std::pair<const Code*, std::uint32_t>, Route> routes_;
  std::set<std::string> notes_;
};

} // namespace pxd::detail
