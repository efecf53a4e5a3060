#include "connection.hpp"

#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <thread>

namespace pxd::debug {
namespace {

/// Copying and writing a JSON value recurse, so a deeper one could overflow the stack.
constexpr int deepestJson = 64;
constexpr std::size_t mostUnsentLineBytes = std::size_t{4} << 20;

Json parseMessage(const std::string& text) {
  int depth = 0;
  bool inString = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (inString && text[i] == '\\') {
      ++i;
    } else if (text[i] == '"') {
      inString = !inString;
    } else if (!inString) {
      depth += text[i] == '[' || text[i] == '{' ? 1 : text[i] == ']' || text[i] == '}' ? -1 : 0;
    }
    if (depth > deepestJson) return {};
  }
  return Json::parse(text, nullptr, false);
}

} // namespace

const Json& memberOf(const Json& object, const char* key) {
  static const Json missing;
  const auto found = object.find(key);
  return found != object.end() ? *found : missing;
}

std::string textIn(const Json& object, const char* key) {
  const Json& value = memberOf(object, key);
  if (!value.is_null() && !value.is_string()) throw Refusal(fmt::format("'{}' must be a string", key));
  return value.is_null() ? std::string() : value.get<std::string>();
}

bool flagIn(const Json& object, const char* key, bool otherwise) {
  const Json& value = memberOf(object, key);
  if (!value.is_null() && !value.is_boolean()) throw Refusal(fmt::format("'{}' must be true or false", key));
  return value.is_null() ? otherwise : value.get<bool>();
}

std::optional<std::uint64_t> numberIn(const Json& object, const char* key, std::uint64_t most) {
  if (memberOf(object, key).is_null()) return std::nullopt;
  return requiredNumberIn(object, key, most);
}

std::uint64_t requiredNumberIn(const Json& object, const char* key, std::uint64_t most) {
  const Json& value = memberOf(object, key);
  if (!value.is_number_unsigned() || value.get<std::uint64_t>() > most)
    throw Refusal(fmt::format("'{}' must be a whole number from 0 to {}", key, most));
  return value.get<std::uint64_t>();
}

Client Client::from(const Json& arguments) {
  if (const std::string format = textIn(arguments, "pathFormat"); !format.empty() && format != "path")
    throw Refusal("the only pathFormat that pxd knows is 'path'");
  return {flagIn(arguments, "linesStartAt1", true) ? 1U : 0U, flagIn(arguments, "columnsStartAt1", true) ? 1U : 0U,
          flagIn(arguments, "supportsInvalidatedEvent")};
}

Json capabilities(bool canStepBack) {
  Json all = Json::parse(R"({
    "supportsConfigurationDoneRequest": true,
    "supportsConditionalBreakpoints": true,
    "supportsHitConditionalBreakpoints": true,
    "supportsLogPoints": true,
    "supportsEvaluateForHovers": true,
    "supportsSetVariable": true,
    "supportsSetExpression": true,
    "supportsExceptionInfoRequest": true,
    "supportsDelayedStackTraceLoading": true,
    "exceptionBreakpointFilters": [{"filter": "faults", "label": "Faults", "default": true,
                                    "description": "Stop where a script faults, before it ends."}]
  })");
  all["supportsStepBack"] = canStepBack;
  return all;
}

void Connection::close(std::chrono::milliseconds patience) {
  flush();
  for (const auto deadline = Clock::now() + patience; stream_ && backlog() > 0 && Clock::now() < deadline; flush())
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  // A socket that is closed with bytes unread is reset, and the other side may lose the last messages.
  if (stream_) stream_->read();
  stream_.reset();
}

std::optional<Json> Connection::receive() {
  flush();
  while (stream_) {
    const Result<std::optional<std::string>> body = reader_.next();
    if (!body) {
      outcome_ = body.error();
      print("important", "pxd ends the session: " + body.error().message);
      close();
    } else if (*body) {
      return parseMessage(**body);
    } else if (const std::optional<std::string> bytes = stream_->read(); !bytes) {
      stream_.reset();
    } else if (bytes->empty()) {
      break;
    } else {
      reader_.feed(*bytes);
    }
  }
  return std::nullopt;
}

std::optional<Request> Connection::receiveRequest() {
  std::optional<Json> message = receive();
  if (!message) return std::nullopt;
  if (memberOf(*message, "type") != "request" || !memberOf(*message, "seq").is_number_integer() ||
      !memberOf(*message, "command").is_string()) {
    print("console", "pxd ignored a message that is not a request in JSON");
    return std::nullopt;
  }
  return Request{(*message)["seq"].get<std::int64_t>(), textIn(*message, "command"),
                 std::move((*message)["arguments"])};
}

void Connection::wait(std::chrono::milliseconds timeout, Connection* other) {
  if (!stream_ || (other != nullptr && !other->stream_)) return;
  if (backlog() > 0 || (other != nullptr && other->backlog() > 0)) timeout = std::chrono::milliseconds(1);
  other != nullptr ? Stream::wait({&*stream_, &*other->stream_}, timeout) : Stream::wait({&*stream_}, timeout);
}

void Connection::flush() {
  while (stream_ && backlog() > 0) {
    const std::optional<std::size_t> count = stream_->write(std::string_view(outgoing_).substr(sent_));
    if (!count) stream_.reset();
    if (!count || *count == 0) break;
    sent_ += *count;
  }
  if (sent_ >= backlog()) outgoing_.erase(0, std::exchange(sent_, 0));
  if (backlog() > largestBacklog) stream_.reset();
  if (droppedLines_ > 0 && backlog() == 0)
    print("console", detail::plural(std::exchange(droppedLines_, 0), "line") + " came too fast to be shown");
}

void Connection::send(Json message) {
  if (!stream_) return;
  message["seq"] = ++lastSeq_;
  outgoing_ += protocol::withHeader(message.dump(-1, ' ', false, Json::error_handler_t::replace));
  flush();
}

void Connection::respond(const Request& request, Json body) {
  send({{"type", "response"},
        {"request_seq", request.seq},
        {"command", request.command},
        {"success", true},
        {"body", std::move(body)}});
}

void Connection::refuse(const Request& request, const std::string& reason) {
  // Braces in a format are placeholders, so the reason goes in as a variable.
  const Json error{{"id", 1}, {"format", "{reason}"}, {"variables", {{"reason", reason}}}};
  send({{"type", "response"},
        {"request_seq", request.seq},
        {"command", request.command},
        {"success", false},
        {"message", reason},
        {"body", {{"error", error}}}});
}

void Connection::event(const char* name, Json body) {
  send({{"type", "event"}, {"event", name}, {"body", std::move(body)}});
}

void Connection::print(const char* category, std::string_view line, Json details) {
  if (backlog() > mostUnsentLineBytes) {
    ++droppedLines_;
    return;
  }
  details["category"] = category;
  details["output"] = detail::printable(detail::toValidUtf8(line.substr(0, mostUnsentLineBytes)), "\n\t") + "\n";
  event("output", std::move(details));
}

} // namespace pxd::debug
