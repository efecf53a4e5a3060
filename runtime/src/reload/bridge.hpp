#pragma once

// Code that a reload could not move runs on, among globals, functions and an engine that have moved on. The bridge
// stands between the two. It sends old code's calls to the newest functions where they still fit, and converts each
// value that passes whose type has widened or whose enum has other numbers now. So there is only ever one of each
// global, and an enum means the same member on both sides.

#include "host/bindings.hpp"
#include "reload/tree_move.hpp"

namespace pxd::detail {

/// The enums of old code as the engine knows them now: as the engine has declared them, or else as the newest code has.
Conversions::PresentEnum presentEnums(const Bindings& bindings, const VersionMap& versions);

class Bridge final : public OldCode {
public:
  Bridge(Heap& heap, const Limits& limits, Counters& counters, const Bindings& bindings, Mover& mover, TreeMove& trees,
         Mailboxes& mailboxes, Logger& log)
      : heap_(heap), limits_(limits), counters_(counters), bindings_(bindings), mover_(mover), trees_(trees),
        mailboxes_(mailboxes), log_(log) {}

  const Code& targetOf(const Code& routine) override;
  bool catchUp(Turn& turn, Moment moment) override;
  void catchUp(Turn& turn, Strand& root) override;
  void updateOutdated(Instance& instance) override { mover_.updateOutdated(instance); }
  bool useGlobal(Turn& turn, const Image& old, std::uint32_t global, const PlaceSite& site, Cell* window) override;
  void passResult(Turn& turn, const Code& callee, const CallSite& site, Cell* handedBack) override;
  void passArguments(Turn& turn, const Image& caller, Type function, const Code& callee, Cell* arguments) override;
  void passToImport(Turn& turn, const Image& old, const Extern& import, const Code& callee, Cell* arguments) override;
  void passToEngine(Turn& turn, const Image& old, const Extern& callee, Cell* arguments) override;
  void passFromEngine(Turn& turn, const Image& old, const Extern& callee, Cell& result) override;

private:
  class NewerPlace;

  /// The reload's report could not tell of a later move.
  void noteMove(Turn& turn, const MovePlan& plan, bool atCrossing, const Converter& converter);
  /// Replaces the value, and charges the turn. At a limit, the turn faults and the value is zero.
  void convert(Turn& turn, Cell& value, const Conversion& conversion, const Image& target, std::string_view subject);
  /// For a value that goes from one version's code to another's, where its two types are alike.
  void pass(Turn& turn, Cell& value, const Image& from, Type given, const Image& to, Type wanted,
            std::string_view subject);

  Heap& heap_;
  const Limits& limits_;
  Counters& counters_;
  const Bindings& bindings_;
  Mover& mover_;
  TreeMove& trees_;
  Mailboxes& mailboxes_;
  Logger& log_;
};

} // namespace pxd::detail
