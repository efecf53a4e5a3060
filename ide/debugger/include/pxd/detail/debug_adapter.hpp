#pragma once

// An editor does not talk to a game itself. It starts `pxd dap`, the *adapter*, and speaks the Debug Adapter Protocol
// on its standard input and output. The editor may ask it to *launch* a game, which then runs inside that process, or
// to *attach* to one that runs already, to which the adapter passes every message on.

#include <pxd/debugger.hpp>

namespace pxd::debug {

/// The arguments of a `launch` request that are about the game.
struct Launch {
  std::vector<std::string> programs;
  std::string events;
  std::optional<double> frameMs;
  std::optional<std::uint64_t> frames;
  std::optional<std::uint64_t> seed;
  std::optional<std::uint32_t> budget;
  bool optimize = true;
  bool interactive = false;
};

/// The process that an editor starts, and talks to on standard input and output.
class Adapter {
public:
  Adapter();
  ~Adapter();
  Adapter(const Adapter&) = delete;
  Adapter& operator=(const Adapter&) = delete;

  /// Serves the editor until it asks for a launch, which `accept` or `refuse` must answer. Gives nothing once the
  /// editor has gone. If it attaches to a game, all its messages are passed on in here.
  std::optional<Launch> awaitLaunch();
  void refuse(const Error& error);
  /// Hands the editor to the debugger of the launched game. The game must end once that is no longer attached.
  void accept(Debugger& debugger);

  /// Shows a line in the editor's console.
  void print(std::string_view line);
  void printError(std::string_view line);
  /// A line that is pxd's own, and not a script's.
  void printNote(std::string_view line);
  /// Says that the launched game has ended.
  void finish(int exitCode);

  /// Why the editor's messages could not be read any further, if that is what ended the talk.
  Result<> outcome() const;

private:
  struct State;
  std::unique_ptr<State> state_;
};

} // namespace pxd::debug
