// Where the game stops. It stops by waiting inside a callback, so every effect stays in the frame in which it
// would have come without a debugger.

#include "session.hpp"

#include <pxd/detail/text.hpp>

#include <fmt/core.h>

namespace pxd::debug {
namespace {

/// A frame with no budget may never end, so requests are heard inside one too.
constexpr std::uint32_t opcodesBetweenPolls = 4096;
constexpr std::chrono::milliseconds pollInterval(2);
constexpr int mostRequestsInPoll = 64;

} // namespace

Session::Options Session::Options::from(const Request& request) {
  const bool launched = request.command == "launch";
  const bool noDebug = launched && flagIn(request.arguments, "noDebug");
  return {launched, noDebug, !noDebug && flagIn(request.arguments, "stopOnEntry"),
          textIn(request.arguments, "sourceRoot")};
}

Session::Session(Host& host, Arrival arrival, const Options& options)
    : host_(host), scripts_(host.scripts), options_(options),
      rememberWorld_(options.noDebug ? nullptr : host.rememberWorld), connection_(std::move(arrival.connection)),
      client_(arrival.client), sources_(options.sourceRoot), breakpoints_(scripts_, sources_, connection_, client_),
      threads_(scripts_), inspector_(scripts_, sources_, connection_, client_), past_(scripts_) {
  sources_.follow(scripts_);
  connection_.respond(arrival.request);
  if (!rememberWorld_) connection_.event("capabilities", {{"capabilities", {{"supportsStepBack", false}}}});
  connection_.event("initialized");
  scripts_.addObserver(*this);
}

Session::~Session() { scripts_.removeObserver(*this); }

void Session::end() {
  if (isOpen()) connection_.event("terminated");
  hasLeft_ = true;
  if (!options_.launched) connection_.close(std::chrono::milliseconds(200));
}

/// Whatever goes wrong in the debugger, the game goes on without it.
template <class Work> void Session::guarded(Work work) noexcept {
  try {
    work();
  } catch (...) {
    stopped_ = false;
    hasLeft_ = true;
  }
}

void Session::update() {
  guarded([&] {
    if (goal_.isRewind()) rewind();
    breakpoints_.refresh();
    if (!past_.hasPresent()) remember();
    if (goal_.isStepByLines()) followStep();
    poll();
    if (hasEdited_) remember();
    if (goal_.kind == Goal::pause) {
      stopBetweenFrames("pause", goal_.instance);
    } else if (goal_.kind == Goal::nextFrame && goal_.frame != scripts_.frame()) {
      stopBetweenFrames("step", {});
    }
    while (goal_.isRewind()) rewind();
  });
}

/// Called after each frame in which a step has not arrived. It gives the step up if its instance has ended.
void Session::followStep() {
  const InstanceHandle instance = goal_.step.instance();
  const bool hasEnded = scripts_.state(instance) == InstanceState::ended;
  const std::int32_t thread = threads_.idOf(instance);
  // Editors show the other threads as paused during a step, and would go on doing so for as long as it takes.
  if (!std::exchange(hasToldOfRun_, true))
    connection_.event("continued", {{"threadId", thread}, {"allThreadsContinued", true}});
  if (!hasEnded) return;
  connection_.print("console", fmt::format("#{} has ended, and the game goes on", instance.id));
  connection_.event("thread", {{"reason", "exited"}, {"threadId", thread}});
  goal_ = {};
}

void Session::poll() {
  const Clock::time_point now = Clock::now();
  if (now < nextPoll_) return;
  nextPoll_ = now + pollInterval;
  for (int i = 0; i < mostRequestsInPoll && goal_.kind != Goal::pause && serve(); ++i) {
  }
}

void Session::beforeOpcode(const OpcodeEvent& event) noexcept {
  if (stopped_) return;
  guarded([&] {
    if (!goal_.isRewind() && isOpen()) watchOpcode(event);
    // The rest of a frame that is about to be undone must show no effect, and must end even if it has no budget.
    if (goal_.isRewind() || (options_.launched && !isOpen())) {
      scripts_.stop(event.instance);
    } else if (!options_.launched) {
      echoPrint(event);
    }
  });
}

void Session::watchOpcode(const OpcodeEvent& event) {
  if (opcodesToPoll_-- == 0) {
    opcodesToPoll_ = opcodesBetweenPolls;
    poll();
  }
  const CodeMap::Mark mark = breakpoints_.mapOf(event.module)[event.offset];
  if (mark != CodeMap::breakpoint && goal_.kind == Goal::none) return;

  std::vector<int> hit = mark == CodeMap::breakpoint ? breakpoints_.reach(event) : std::vector<int>();
  bool arrived = goal_.kind == Goal::pause || goal_.kind == Goal::entry;
  if (goal_.kind == Goal::forward && goal_.step.follows(event, engineCalls_)) {
    if (goal_.step.isAtStart()) hit.clear();
    arrived = goal_.step.arrivesAt(event, mark != CodeMap::plain);
  } else if (isStepAwaitingTurn()) {
    // Other instances of the same program would hit the breakpoint that the step began from, and so end the step.
    passedBreakpoints_ += hit.empty() ? 0U : 1U;
    hit.clear();
  }
  if (hit.empty() && !arrived) return;

  opcode_ = &event;
  if (!hit.empty()) {
    past_.noteStop();
    stop("breakpoint", event.instance, {{"hitBreakpointIds", hit}});
  } else {
    stop(goal_.kind == Goal::pause ? "pause" : goal_.kind == Goal::entry ? "entry" : "step", event.instance);
  }
}

/// Whether a step follows an instance that is alive, but whose turn it is not.
bool Session::isStepAwaitingTurn() const {
  if (!goal_.isStepByLines() || goal_.step.engineCalls() > 0) return false;
  const InstanceState state = scripts_.state(goal_.step.instance());
  return state != InstanceState::running && state != InstanceState::ended;
}

void Session::echoPrint(const OpcodeEvent& event) {
  if (static_cast<Opcode>(event.module.module().code[event.offset]) != Opcode::print || !isOpen()) return;
  if (const Result<std::vector<Value>> operands = scripts_.operands(event.instance))
    connection_.print("stdout", operands->back().as<std::string_view>());
}

void Session::beginCall(std::string_view /*module*/, std::string_view /*function*/) noexcept { ++engineCalls_; }

void Session::endCall(std::uint64_t /*opcodes*/) noexcept {
  // A step that leaves the function goes on to whatever script runs next.
  if (goal_.isStepByLines() && goal_.step.engineCalls() == engineCalls_ && engineCalls_ > 0)
    goal_ = Goal::of(observe::Step());
  if (engineCalls_ > 0) --engineCalls_;
}

void Session::onFault(const Fault& fault) noexcept {
  if (stopped_ || goal_.isRewind() || !isOpen()) return;
  guarded([&] {
    if (!options_.launched) connection_.print("stderr", toString(fault));
    if (!stopsOnFaults_ || options_.noDebug) return;
    fault_ = &fault;
    past_.noteStop();
    stop("exception", fault.instance, {{"description", "Paused on a fault"}, {"text", fault.message}});
  });
}

void Session::stop(const char* reason, InstanceHandle instance, Json details) {
  // The engine may have loaded a module since the last frame.
  breakpoints_.refresh();
  if (const std::uint64_t passed = std::exchange(passedBreakpoints_, 0); passed > 0)
    connection_.print("console", "during the step, other instances passed " + detail::plural(passed, "breakpoint"));
  goal_ = {};
  focus_ = instance;
  inspector_.forget();
  details["reason"] = reason;
  details["threadId"] = threads_.idOf(instance);
  details["allThreadsStopped"] = true;
  connection_.event("stopped", std::move(details));

  const Clock::time_point began = Clock::now();
  Clock::time_point nextBreath = began;
  for (stopped_ = true; stopped_ && isOpen();) {
    if (!serve()) connection_.wait(std::chrono::milliseconds(20));
    if (Clock::now() < nextBreath) continue;
    nextBreath = Clock::now() + std::chrono::milliseconds(15);
    host_.pollGate();
    if (host_.whileStopped) host_.whileStopped();
  }
  stopped_ = false;
  opcode_ = nullptr;
  fault_ = nullptr;
  const auto spent = std::chrono::duration_cast<std::chrono::microseconds>(Clock::now() - began);
  host_.stoppedTime += spent;
  scripts_.skipRealTime(spent);
}

void Session::stopBetweenFrames(const char* reason, InstanceHandle wanted) {
  if (wanted && scripts_.state(wanted) == InstanceState::ended) {
    const std::vector<InstanceInfo> first = scripts_.instances({{}, {}, 1, 0});
    wanted = first.empty() ? InstanceHandle() : first.front().handle;
  }
  stop(reason, wanted, {{"description", fmt::format("Paused before frame {}", scripts_.frame())}});
  // The user may have set variables during the stop, and a step back to here must keep them.
  if (!goal_.isRewind() && isOpen()) remember();
}

void Session::remember() {
  hasEdited_ = false;
  if (rememberWorld_) past_.add(rememberWorld_(), breakpoints_.hits);
}

/// Goes back to the moment that the goal names. That must happen even if the client has gone meanwhile, since
/// `beforeOpcode` has stopped the instances of the frame that is being undone.
void Session::rewind() {
  const Goal goal = std::exchange(goal_, {});
  const Past::Moment& moment =
      goal.kind == Goal::farBack ? past_.lastStopBefore(goal.frame) : past_.lastBefore(goal.frame);
  if (const Result<> rewound = scripts_.rewind(moment.scripts); !rewound) {
    connection_.print("important", "cannot step back: " + rewound.error().message);
  } else {
    if (moment.restoreWorld) moment.restoreWorld();
    breakpoints_.hits = moment.hits;
  }
  stopBetweenFrames("step", goal.instance);
}

} // namespace pxd::debug
