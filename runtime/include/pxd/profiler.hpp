#pragma once

#include <pxd/script_manager.hpp>

namespace pxd {

struct ProfilerOptions {
  /// Measures functions and lines too, for which scripts run on the reference interpreter. Without it, only programs
  /// are measured, at their usual speed.
  bool lines = true;
  /// The trace keeps so many frames, turns and calls, from the start. Each takes 40 bytes.
  std::size_t traceSlices = 500'000;
};

/// What some code has cost.
struct Cost {
  std::uint64_t opcodes = 0; ///< As the budget counts them.
  std::chrono::nanoseconds time{};
};

struct ProgramProfile {
  std::string module;
  std::string name; ///< The functions that the engine calls share the name `(engine calls)`.
  Cost cost;
  std::uint64_t turns = 0;
  std::uint64_t fullTurns = 0;     ///< Those that used up the budget.
  std::uint64_t longestStreak = 0; ///< The most full turns that one instance had in a row ...
  InstanceHandle streakInstance;   ///< ... and that instance.
};

/// A function or the body of a program, with the host functions that it calls but without the script functions.
struct FunctionProfile {
  std::string name;
  std::string file;
  Cost cost;
  std::uint64_t calls = 0;
};

struct LineProfile {
  std::string function;
  std::string file;
  std::uint32_t line = 0; ///< 0 without a line table.
  Cost cost;
  std::uint64_t cuts = 0; ///< The turns that the budget has cut short in this line.
};

/// Each list has the most opcodes first, and its opcodes add up to those of `total`.
struct Profile {
  /// A program with a streak so long is named as one that uses up its budget in every frame.
  static constexpr std::uint64_t longStreak = 10;

  std::uint64_t frames = 0; ///< In which some instance had a turn.
  Cost total;
  std::vector<ProgramProfile> programs;
  std::vector<FunctionProfile> functions;
  std::vector<LineProfile> lines;
  std::uint64_t omittedSlices = 0; ///< The trace had no room for them.
};

/// Tables for people, each of at most so many rows, with no final newline.
PXD_API std::string toString(const Profile& profile, std::size_t rows = 20);

/// Measures a manager's scripts for as long as it lives, and moves no effect to another frame. It must not outlive the
/// manager, and belongs to its thread.
class PXD_API Profiler {
public:
  explicit Profiler(ScriptManager& scripts, const ProfilerOptions& options = {});
  ~Profiler();
  Profiler(const Profiler&) = delete;
  Profiler& operator=(const Profiler&) = delete;

  /// Of all that has run so far.
  Profile profile() const;
  /// JSON in the Trace Event Format, which Perfetto opens.
  std::string trace() const;
  Result<> writeTrace(const std::string& path) const;

private:
  class Recorder;
  std::unique_ptr<Recorder> recorder_;
};

} // namespace pxd
