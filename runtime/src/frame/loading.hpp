#pragma once

// Loading a module links it, gives its globals their first values, and starts its `trigger_on_init` programs. The first
// values may run script functions, which may fail, and then the module is taken out again.

#include "frame/engine_calls.hpp"
#include "modules/linker.hpp"

namespace pxd::detail {

class Loading {
public:
  Loading(Heap& heap, Counters& counters, Turns& turns, Linker& linker, Library& library, Lifecycle& lifecycle,
          Endings& endings, Timing& timing, EngineCalls& calls, Logger& log)
      : heap_(heap), counters_(counters), turns_(turns), linker_(linker), library_(library), lifecycle_(lifecycle),
        endings_(endings), timing_(timing), calls_(calls), log_(log) {}

  Result<std::string> load(const VerifiedModule& module, std::string_view name);
  Result<> unload(std::string_view name);
  /// Takes a module out with no cleanups, and before it those that import it. Gives the names of those.
  std::vector<std::string> discard(const std::string& name);

  /// Gives first values to the globals, except those that `hasValue` marks.
  Result<> initializeGlobals(const Image& image, const std::vector<bool>& hasValue = {});

private:
  void remove(const std::string& name, bool runsCleanups);
  Result<Cells> firstValue(const Image& image, const Global& global, std::int64_t& spent);
  Result<> startInitPrograms(const Image& image);

  Heap& heap_;
  Counters& counters_;
  Turns& turns_;
  Linker& linker_;
  Library& library_;
  Lifecycle& lifecycle_;
  Endings& endings_;
  Timing& timing_;
  EngineCalls& calls_;
  Logger& log_;
};

} // namespace pxd::detail
