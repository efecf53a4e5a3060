#pragma once

// Code that a reload could not move runs on, among globals, functions and an engine that have moved on. The bridge
// stands between the two. It sends old code's calls to the newest functions where they still fit, and converts each
// value that passes whose type has widened or whose enum has other numbers now. So there is only ever one of each
// global, and an enum means the same member on both sides.

#include "host/bindings.hpp"
#include "reload/mover.hpp"

namespace pxd::detail {

class Bridge final : public OldCode {
public:
  Bridge(Heap& heap, const Library& library, const Bindings& bindings, Mover& mover, Logger& log)
      : heap_(heap), library_(library), bindings_(bindings), mover_(mover), log_(log) {}

  const Code& targetOf(const Code& routine) override;
  bool catchUp(Turn& turn, Moment moment) override;
  void updateOutdated(Instance& instance) override { mover_.updateOutdated(instance); }
  bool useGlobal(Turn& turn, const Image& old, const Instruction& instruction, Cell* top) override;
  void passResult(Turn& turn, const Code& callee, const Code& expected, Cell& result) override;
  void passToEngine(Turn& turn, const Image& old, const Extern& callee, Cell* arguments) override;
  void passFromEngine(Turn& turn, const Image& old, const Extern& callee, Cell& result) override;
  void passToListeners(Turn& turn, const Image& old, std::string_view event, std::span<const EventArgument> arguments,
                       Cell* cells) override;

private:
  /// Replaces the value, and charges the turn. Without memory, the turn faults and the value is zero.
  void convert(Turn& turn, Cell& value, const Conversion& conversion, std::string_view subject);
  /// An enum of old code as the engine knows it now: as the engine has declared it, or else as the newest code has.
  DeclaredType presentForm(const Image& old, Type type);
  void changePlace(Turn& turn, const Instruction& instruction, Cell* top, Cell& variable, const Conversion& toNewest,
                   const Conversion& toOld, std::string_view name);

  Heap& heap_;
  const Library& library_;
  const Bindings& bindings_;
  Mover& mover_;
  Logger& log_;
};

} // namespace pxd::detail
