#pragma once

// A worst case runs in a manager that is set up as docs/sandbox.md suggests for mods, and whose engine does as little
// as an engine can. The benchmark times the cases there, and the tests check that none is missing.

#include "cases.hpp"

#include <pxd/script_manager.hpp>

namespace bench {

/// Throws if its script is wrong.
pxd::VerifiedModule buildCase(const WorstCase& worst);

/// The opcodes and built-in functions that have no case. A title counts only if its script does use what it names.
std::vector<std::string> findUncovered(const std::vector<WorstCase>& cases);

class ModStage {
public:
  ModStage();

  /// Starts 2,000 instances of the program `worker`, if there is one. That is more than a frame's budget lets run.
  void startWorkers();
  /// Answers the latent calls, which is the engine's own work and no part of a frame.
  void answer();
  void runFrame() { scripts.handleScripts(std::chrono::milliseconds(16)); }

  std::string firstFault;
  pxd::ScriptManager scripts;

private:
  std::vector<pxd::Ticket> tickets_;
  std::uint64_t entities_ = 0;
};

} // namespace bench
