#pragma once

// A *session* lasts for as long as one editor is attached to the game. It is an `Observer`, so the manager calls it
// before each opcode, and there it decides whether to stop: for a breakpoint, or because the *goal* that the editor
// last set, such as a step or a pause, is reached.
//
// The debugger has no thread of its own. To stop the game, the session simply does not return from that call, and
// serves the editor's requests in a loop until one of them says to go on.

#include "breakpoints.hpp"
#include "gate.hpp"
#include "inspector.hpp"
#include "past.hpp"
#include "threads.hpp"

#include <pxd/detail/stepping.hpp>

namespace pxd::debug {

struct Host;

class Session final : public Observer {
public:
  /// The arguments of `launch` and `attach` that are about debugging.
  struct Options {
    static Options from(const Request& request);

    bool launched = false; ///< The game shows its own output, and ends with the session.
    bool noDebug = false;
    bool stopOnEntry = false;
    std::string sourceRoot;
  };

  /// Answers the request that has brought the client.
  Session(Host& host, Arrival arrival, const Options& options);
  ~Session() override;
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  Connection& connection() { return connection_; }
  bool isOpen() const { return connection_.isOpen() && !hasLeft_; }
  bool isLaunched() const { return options_.launched; }
  /// Whether the session is over: the client has sent `disconnect`, or `end` was called.
  bool hasLeft() const { return hasLeft_; }
  bool isConfigured() const { return configured_; }
  bool isStopped() const { return stopped_; }

  /// Call it between frames. It remembers the game, serves requests, and does the stops and rewinds that are due.
  void update();
  /// Tells the client that it is over.
  void end();

  bool wantsOpcodes() const noexcept override { return !options_.noDebug; }
  void beforeOpcode(const OpcodeEvent& event) noexcept override;
  void beginCall(std::string_view module, std::string_view function) noexcept override;
  void endCall(std::uint64_t opcodes) noexcept override;
  void onFault(const Fault& fault) noexcept override;

private:
  /// What ends the present run, apart from breakpoints and faults.
  struct Goal {
    enum Kind : std::uint8_t {
      none,
      entry,     ///< The first opcode, for `stopOnEntry`.
      pause,     ///< The next opcode, or the end of the frame.
      nextFrame, ///< The end of the next frame.
      forward,   ///< Wherever `step` arrives.
      back,      ///< The start of the last frame before `frame`.
      farBack,   ///< The start of the last frame before `frame` that a breakpoint or a fault has stopped.
    };

    static Goal of(const observe::Step& wanted) { return {forward, {}, 0, wanted}; }
    bool isStepByLines() const { return kind == forward && step.isByLines(); }
    bool isRewind() const { return kind == back || kind == farBack; }

    Kind kind = none;
    InstanceHandle instance = {}; ///< The one to show after a pause or a rewind.
    std::uint64_t frame = 0;      ///< For `nextFrame`, the frame that was next when it was asked for.
    observe::Step step = {};
  };

  // session.cpp: running and stopping

  template <class Work> void guarded(Work work) noexcept;
  void watchOpcode(const OpcodeEvent& event);
  bool isStepAwaitingTurn() const;
  void echoPrint(const OpcodeEvent& event);
  void followStep();
  void poll();
  void stop(const char* reason, InstanceHandle instance, Json details = Json::object());
  void stopBetweenFrames(const char* reason, InstanceHandle wanted);
  void remember();
  void rewind();

  // requests.cpp

  /// Serves one request, if one has come.
  bool serve();
  Json answer(const Request& request);
  void beginStep(const Request& request, observe::Step::Kind kind);
  void beginRewind(const Request& request, Goal::Kind kind);
  void resume(Goal goal);
  Json runConsoleLine(const Json& arguments);

  Host& host_;
  ScriptManager& scripts_;
  const Options options_;
  const std::function<std::function<void()>()> rememberWorld_;
  Connection connection_;
  const Client client_;
  Sources sources_;
  Breakpoints breakpoints_;
  Threads threads_;
  Inspector inspector_;
  Past past_;

  Goal goal_;
  bool configured_ = false;
  bool hasLeft_ = false;
  bool stopsOnFaults_ = true;
  bool hasEdited_ = false;      ///< The console may have changed the game since it was last remembered.
  bool hasToldOfRun_ = false;   ///< The client knows that all instances run during this step.
  std::size_t engineCalls_ = 0; ///< Functions that the engine has called, and that have not yet returned.
  std::uint32_t opcodesToPoll_ = 0;
  Clock::time_point nextPoll_;
  std::uint64_t passedBreakpoints_ = 0; ///< Those that other instances have passed during this step.

  // About the present stop.
  bool stopped_ = false;
  InstanceHandle focus_;
  const OpcodeEvent* opcode_ = nullptr;
  const Fault* fault_ = nullptr;
};

/// Everything behind a `Debugger`.
struct Host {
  explicit Host(ScriptManager& manager) : scripts(manager) {}

  /// Starts a session if a client has shown the token. It looks at the port only now and then.
  void pollGate();

  ScriptManager& scripts;
  std::function<std::function<void()>()> rememberWorld;
  std::function<void()> whileStopped;
  std::chrono::microseconds stoppedTime{};
  std::optional<Gate> gate;
  Clock::time_point nextGatePoll;
  std::unique_ptr<Session> session;
};

} // namespace pxd::debug
