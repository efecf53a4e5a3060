#pragma once

#include <pxd/script_manager.hpp>

namespace pxd {
namespace debug {
class Adapter;
struct Host;
} // namespace debug

/// Where a game listens for an editor. The address is always 127.0.0.1.
struct DebugEndpoint {
  std::uint16_t port = 0; ///< 0 asks for any free one.
  std::string token = {}; ///< What a client must show. Empty asks for 128 random bits.
};

/// Lets an editor debug a manager's scripts, over the Debug Adapter Protocol. It must not outlive the manager, belongs
/// to its thread, and starts no other. At a breakpoint, that thread waits inside the manager until the editor goes on
/// or goes away.
class PXD_API Debugger {
public:
  /// Nothing listens yet.
  explicit Debugger(ScriptManager& scripts);
  ~Debugger();
  Debugger(const Debugger&) = delete;
  Debugger& operator=(const Debugger&) = delete;

  /// The result has the port and the token filled in. Fails if it listens already.
  Result<DebugEndpoint> listen(const DebugEndpoint& endpoint = {});
  /// Stops listening, and lets the client go. The game goes on.
  void close();

  /// Call at the end of each frame, and also while the game runs none. Clients attach, pause and step back in here.
  void update();
  /// Calls `update` until a client has attached and set its breakpoints, and says whether one has.
  bool waitForClient(std::chrono::milliseconds timeout);
  bool isAttached() const;

  /// Turns on stepping back, for the clients that attach from now on. While one is attached, `update` calls `remember`
  /// once for each frame. It copies the engine's own state, and returns a function that puts that copy back, as often
  /// as it is called. The debugger sees to the scripts.
  void allowStepBack(std::function<std::function<void()>()> remember);

  /// Called some 50 times a second while the game is stopped, so that it can keep its window alive. It must not change
  /// the manager, and may call `close`.
  void whileStopped(std::function<void()> handler);
  /// All the real time for which the game has been stopped, for an engine to take off its own clock. The clock of
  /// `handleScripts()` leaves it out already.
  std::chrono::microseconds stoppedTime() const;

private:
  friend class debug::Adapter;
  std::unique_ptr<debug::Host> host_;
};

} // namespace pxd
