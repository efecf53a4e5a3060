// The editor's end of things: it launches a game, or stands between the editor and one that runs.

#include "session.hpp"

#include <pxd/detail/debug_adapter.hpp>
#include <pxd/detail/files.hpp>

#include <fmt/core.h>

namespace pxd::debug {
namespace {

constexpr std::chrono::milliseconds longestWait(20);

Launch readLaunch(const Json& arguments) {
  Launch launch;
  const Json& program = memberOf(arguments, "program");
  for (const Json& each : program.is_array() ? program : Json::array({program}))
    launch.programs.push_back(each.is_string() ? each.get<std::string>() : "");
  if (launch.programs.empty() || std::count(launch.programs.begin(), launch.programs.end(), "") > 0)
    throw Refusal("'program' must name a script's file, or be a list of such names");
  if (const Json& frameMs = memberOf(arguments, "frameMs"); !frameMs.is_null()) {
    launch.frameMs = frameMs.is_number() ? frameMs.get<double>() : 0;
    if (*launch.frameMs < 0.001 || *launch.frameMs > 1e12)
      throw Refusal("'frameMs' must be a number from 0.001 to 1e12");
  }
  launch.events = textIn(arguments, "events");
  launch.frames = numberIn(arguments, "frames", UINT64_MAX);
  launch.seed = numberIn(arguments, "seed", UINT64_MAX);
  if (const auto budget = numberIn(arguments, "budget", UINT32_MAX))
    launch.budget = static_cast<std::uint32_t>(*budget);
  launch.optimize = flagIn(arguments, "optimize", true);
  launch.interactive = flagIn(arguments, "interactive");

  std::error_code failure;
  const std::string folder = textIn(arguments, "cwd");
  if (!folder.empty()) std::filesystem::current_path(detail::toPath(folder), failure);
  if (failure) throw Refusal(fmt::format("cannot work in '{}': {}", folder, failure.message()));
  return launch;
}

/// An editor that asks its user for the port gives it as a string.
std::uint16_t readPort(const Json& arguments) {
  Json port = memberOf(arguments, "port");
  if (port.is_string()) port = Json::parse(port.get<std::string>(), nullptr, false);
  if (!port.is_number_unsigned() || port == 0 || port > UINT16_MAX)
    throw Refusal("'port' must be the game's port, from 1 to 65535");
  return port.get<std::uint16_t>();
}

/// Passes messages between the editor and a game, until one of them goes.
class Relay {
public:
  Relay(Connection& editor, Stream game) : editor_(editor), game_(std::move(game), Connection::largestBacklog) {}

  /// Says whether the editor has asked to disconnect.
  bool run(const Request& initialize, const Request& attach) {
    pass(initialize);
    pending_.clear(); // The editor has had its answer.
    pass(attach);
    while (editor_.isOpen() && game_.isOpen() && !leaving_) {
      const std::optional<Request> request = editor_.receiveRequest();
      if (request) pass(*request);
      std::optional<Json> message = game_.receive();
      if (message && message->is_object()) passBack(std::move(*message));
      if (!request && !message) editor_.wait(longestWait, &game_);
    }
    // Closing is all that a game needs in order to go on, and one that hangs would never answer a `disconnect`.
    game_.close();
    for (const auto& entry : pending_) editor_.refuse(entry.second, "the connection to the game has closed");
    if (attached_ && !terminated_) editor_.event("terminated");
    if (leaving_) editor_.respond(*leaving_);
    return leaving_.has_value();
  }

private:
  void pass(const Request& request) {
    if (request.command == "disconnect") {
      leaving_ = request;
      return;
    }
    game_.send({{"type", "request"}, {"command", request.command}, {"arguments", request.arguments}});
    pending_[++lastPassed_] = {request.seq, request.command};
  }

  void passBack(Json message) {
    if (memberOf(message, "type") == "response") {
      const Json& seq = memberOf(message, "request_seq");
      const auto asked = pending_.extract(seq.is_number_integer() ? seq.get<std::int64_t>() : 0);
      if (!asked) return;
      attached_ = attached_ || memberOf(message, "success") == true;
      message["request_seq"] = asked.mapped().seq;
    } else if (memberOf(message, "type") != "event") {
      return; // A request could have the editor run a command.
    }
    terminated_ = terminated_ || memberOf(message, "event") == "terminated";
    editor_.send(std::move(message));
  }

  Connection& editor_;
  Connection game_;
  std::map<std::int64_t, Request> pending_; ///< By the number that the game knows them by.
  std::int64_t lastPassed_ = 0;
  std::optional<Request> leaving_;
  bool attached_ = false;
  bool terminated_ = false;
};

} // namespace

struct Adapter::State {
  /// While a launched game runs, its session has the connection.
  Connection& editor() { return session != nullptr ? session->connection() : *connection; }

  void attach(const Request& request) {
    const std::uint16_t port = readPort(request.arguments);
    if (textIn(request.arguments, "token").empty()) throw Refusal("'token' must be the token that the game has shown");
    Result<Stream> game = Stream::connectToLoopback(port);
    if (!game) throw Refusal(game.error().message + "; is the game running, with its debugger listening there?");
    hasLeft = Relay(*connection, std::move(*game)).run(*initialize, request);
  }

  std::optional<Connection> connection = Connection(Stream::standard(), Connection::largestRequest);
  Session* session = nullptr;
  std::optional<Request> initialize;
  Client client;
  Request launch;
  Session::Options options;
  bool hasLeft = false;
};

Adapter::Adapter() : state_(std::make_unique<State>()) {}
Adapter::~Adapter() = default;

std::optional<Launch> Adapter::awaitLaunch() {
  State& state = *state_;
  Connection& editor = state.editor();
  while (editor.isOpen() && !state.hasLeft) {
    const std::optional<Request> request = editor.receiveRequest();
    if (!request) {
      editor.wait(longestWait);
      continue;
    }
    try {
      if (request->command == "disconnect") {
        editor.respond(*request);
        state.hasLeft = true;
      } else if (request->command == "initialize") {
        state.client = Client::from(request->arguments);
        state.initialize = request;
        editor.respond(*request, capabilities(true));
      } else if (!state.initialize) {
        throw Refusal("the first request must be 'initialize'");
      } else if (request->command == "launch") {
        state.launch = *request;
        state.options = Session::Options::from(*request);
        return readLaunch(request->arguments);
      } else if (request->command == "attach") {
        state.attach(*request);
      } else if (request->command == "threads") {
        editor.respond(*request, {{"threads", Json::array()}});
      } else {
        throw Refusal("no game is running");
      }
    } catch (const Refusal& refusal) {
      editor.refuse(*request, refusal.what());
    }
  }
  return std::nullopt;
}

void Adapter::refuse(const Error& error) {
  printError(error.message);
  // Editors show the reason in a dialog, where carets do not line up and a long list does not fit.
  const auto first = std::find_if(error.diagnostics.begin(), error.diagnostics.end(),
                                  [](const Diagnostic& each) { return each.severity == Severity::error; });
  const std::string reason = first != error.diagnostics.end() ? toString(*first) : error.message;
  state_->editor().refuse(state_->launch, reason.substr(0, reason.find('\n')));
}

void Adapter::accept(Debugger& debugger) {
  State& state = *state_;
  Host& host = *debugger.host_;
  host.session =
      std::make_unique<Session>(host, Arrival{std::move(*state.connection), state.client, state.launch}, state.options);
  state.session = host.session.get();
}

void Adapter::print(std::string_view line) { state_->editor().print("stdout", line); }
void Adapter::printError(std::string_view line) { state_->editor().print("stderr", line); }
void Adapter::printNote(std::string_view line) { state_->editor().print("console", line); }

void Adapter::finish(int exitCode) {
  State& state = *state_;
  Session& session = *state.session;
  state.hasLeft = session.hasLeft();
  if (session.isOpen()) session.connection().event("exited", {{"exitCode", exitCode}});
  session.end();
  state.connection = std::move(session.connection());
  state.session = nullptr;
}

Result<> Adapter::outcome() const { return state_->editor().outcome(); }

} // namespace pxd::debug
