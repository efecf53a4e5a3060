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

  using Visit = std::function<void(Cell value, Type type)>;
  /// For all that are in the values to which `forEachVariable` comes.
  void follow(const std::function<void(const Visit& visit)>& forEachVariable);
  /// A sentence for each function that has values which keep their old code, or that follow a guess.
  std::set<std::string> takeNotes() { return std::exchange(notes_, {}); }

private:
  /// How the values of one function and one type go on.
  struct Route {
    const Code* code = nullptr; ///< Null if they stay.
    Type type = {};
    std::vector<Reshaping::Part> captures = {};
    std::string obstacle = {};
    bool isGuess = false;
  };

  /// A function value, and a record with all that it held before it followed.
  struct Former {
    Cell function;
    Cell content;
  };

  Route findRoute(Cell function);
  void followOne(Cell function);
  std::optional<Cell> remake(Cell function, const Route& route);
  void noteStaying(Cell function, std::string_view obstacle);

  Heap& heap_;
  const Limits& limits_;
  Mover& mover_;
  Converter& converter_;
  std::vector<Former> formers_;
  std::map<std::pair<const Code*, std::uint32_t>, Route> routes_;
  std::set<std::string> notes_;
};

} // namespace pxd::detail
