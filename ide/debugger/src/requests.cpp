// What a session does for each request.

#include "actions.hpp"
#include "session.hpp"

#include <fmt/core.h>

namespace pxd::debug {

using observe::Step;

bool Session::serve() {
  const std::optional<Request> request = isOpen() ? connection_.receiveRequest() : std::nullopt;
  if (!request) return false;
  try {
    connection_.respond(*request, answer(*request));
  } catch (const std::exception& failure) {
    connection_.refuse(*request, failure.what());
  }
  if (hasLeft_ && !options_.launched) connection_.close();
  return true;
}

Json Session::answer(const Request& request) {
  const std::string& command = request.command;
  const Json& arguments = request.arguments;
  if (command == "threads") return threads_.list(focus_);
  if (command == "stackTrace") return inspector_.stackTrace(threads_.instanceOf(arguments), arguments);
  if (command == "scopes") return inspector_.scopes(arguments);
  if (command == "variables") return inspector_.variables(arguments);
  if (command == "setVariable") return inspector_.setVariable(arguments);
  if (command == "setExpression") return inspector_.setExpression(arguments);
  if (command == "setBreakpoints") return breakpoints_.set(arguments);
  if (command == "evaluate")
    return textIn(arguments, "context") == "repl" ? runConsoleLine(arguments) : inspector_.evaluate(arguments);
  if (command == "exceptionInfo") {
    if (fault_ == nullptr || fault_->instance != threads_.instanceOf(arguments))
      throw Refusal("this thread has not stopped on a fault");
    return {{"exceptionId", "fault"}, {"description", fault_->message}, {"breakMode", "always"}};
  }
  if (command == "continue") {
    resume({});
    return {{"allThreadsContinued", true}};
  }

  if (command == "setExceptionBreakpoints") {
    const Json& filters = memberOf(arguments, "filters");
    if (!filters.is_array()) throw Refusal("'filters' must be a list");
    stopsOnFaults_ = std::find(filters.begin(), filters.end(), "faults") != filters.end();
  } else if (command == "configurationDone") {
    if (!std::exchange(configured_, true) && options_.stopOnEntry && !stopped_) goal_ = {Goal::entry};
  } else if (command == "pause") {
    if (options_.noDebug) throw Refusal("the game was launched without debugging");
    if (!stopped_) goal_ = {Goal::pause, threads_.instanceOf(arguments)};
  } else if (command == "next" || command == "stepIn" || command == "stepOut") {
    beginStep(request, command == "next" ? Step::over : command == "stepIn" ? Step::in : Step::out);
  } else if (command == "stepBack" || command == "reverseContinue") {
    beginRewind(request, command == "stepBack" ? Goal::back : Goal::farBack);
  } else if (command == "disconnect") {
    connection_.event("terminated");
    hasLeft_ = true;
  } else if (command == "source") {
    throw Refusal("the game has no sources; set 'sourceRoot' to the folder that the scripts were compiled in");
  } else {
    throw Refusal(fmt::format("pxd does not take the request '{}' now", command));
  }
  return Json::object();
}

void Session::resume(Goal goal) {
  goal_ = goal;
  stopped_ = false;
  hasToldOfRun_ = false;
  inspector_.forget();
}

void Session::beginStep(const Request& request, Step::Kind kind) {
  if (!stopped_) throw Refusal("the game is running; pause it first");
  const InstanceHandle instance = threads_.instanceOf(request.arguments);
  const InstanceState state = scripts_.state(instance);
  if (opcode_ != nullptr && opcode_->instance == instance) {
    resume(Goal::of(Step::fromOpcode(kind, *opcode_, engineCalls_)));
  } else if (!instance) {
    resume(kind == Step::in ? Goal::of(Step()) : Goal{Goal::nextFrame, {}, scripts_.frame()});
  } else if (state == InstanceState::ended) {
    throw Refusal(fmt::format("there is no instance #{}", instance.id));
  } else {
    resume(Goal::of(Step::fromRest(kind, instance, state)));
  }
}

void Session::beginRewind(const Request& request, Goal::Kind kind) {
  if (!rememberWorld_) throw Refusal("this game cannot step back");
  if (!stopped_) throw Refusal("the game is running; pause it first");
  // From inside a frame, the first step back is to its start.
  const std::uint64_t frame = scripts_.frame() + (opcode_ != nullptr || fault_ != nullptr ? 1 : 0);
  if (!past_.hasMomentBefore(frame))
    throw Refusal(fmt::format("nothing before frame {} is remembered", scripts_.frame()));
  resume({kind, threads_.instanceOf(request.arguments), frame});
}

Json Session::runConsoleLine(const Json& arguments) {
  constexpr std::string_view show = ":show";
  const std::string line = textIn(arguments, "expression");
  std::optional<std::string> summary = line.substr(0, line.find(' ')) == show
                                           ? threads_.show(line.substr(show.size()))
                                           : act(line, inspector_.scopeOf(arguments));
  if (!summary && line.starts_with(':'))
    throw Refusal("the commands are ':trigger KIND [SUBJECT]' and ':show [PROGRAM] [FIRST INSTANCE]'");
  hasEdited_ = true;
  if (!summary) return inspector_.evaluate(arguments);
  if (client_.takesInvalidated) connection_.event("invalidated", {{"areas", Json::array({"threads"})}});
  return {{"result", std::move(*summary)}, {"variablesReference", 0}};
}

} // namespace pxd::debug
