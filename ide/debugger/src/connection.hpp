#pragma once

// The Debug Adapter Protocol has three kinds of JSON message: the *client*, which is the editor, sends requests, and
// the debugger sends responses and events. A connection reads and writes them. It runs on the game's thread, so it
// never waits for a socket: what cannot be sent yet stays in a backlog.

#include "stream.hpp"

#include <pxd/detail/framing.hpp>

#include <nlohmann/json.hpp>

#include <stdexcept>

namespace pxd::debug {

using Json = nlohmann::json;
using Clock = std::chrono::steady_clock;

/// Thrown to answer a request with an error.
struct Refusal : std::runtime_error {
  using std::runtime_error::runtime_error;
};

template <class T> T valueOrRefuse(Result<T> result) {
  if (!result) throw Refusal(result.error().message);
  return std::move(*result);
}

// These read a member of an object, and refuse one of the wrong kind. Null counts as missing.
const Json& memberOf(const Json& object, const char* key);
std::string textIn(const Json& object, const char* key);
bool flagIn(const Json& object, const char* key, bool otherwise = false);
std::optional<std::uint64_t> numberIn(const Json& object, const char* key, std::uint64_t most = INT32_MAX);
std::uint64_t requiredNumberIn(const Json& object, const char* key, std::uint64_t most = INT32_MAX);

struct Request {
  std::int64_t seq = 0;
  std::string command;
  Json arguments = Json::object();
};

/// What a client says of itself in `initialize`.
struct Client {
  static Client from(const Json& arguments);

  std::uint32_t firstLine = 1;
  std::uint32_t firstColumn = 1;
  bool takesInvalidated = false;
};

/// The answer to `initialize`.
Json capabilities(bool canStepBack);

/// One end of a conversation. On a socket, only `wait` and `close` ever wait, whatever the other end does.
class Connection {
public:
  static constexpr std::size_t largestRequest = std::size_t{1} << 20;
  static constexpr std::size_t largestBacklog = std::size_t{64} << 20;

  Connection(Stream stream, std::size_t largestMessage) : stream_(std::move(stream)), reader_(largestMessage) {}
  void setLargestMessage(std::size_t bytes) { reader_.setLargestBody(bytes); }

  bool isOpen() const { return stream_.has_value(); }
  /// Set if it was closed because the other side's bytes were no messages.
  const Result<>& outcome() const { return outcome_; }
  /// Waits at most `patience` for the other side to take the backlog.
  void close(std::chrono::milliseconds patience = {});

  /// The next message that has arrived. One that is not JSON gives a value that is no object.
  std::optional<Json> receive();
  /// The same for requests. Any other message is complained of to the other side, and gives nothing.
  std::optional<Request> receiveRequest();
  /// Returns when a message may have come, on either connection.
  void wait(std::chrono::milliseconds timeout, Connection* other = nullptr);

  /// Adds the sequence number, `seq`.
  void send(Json message);
  void respond(const Request& request, Json body = Json::object());
  void refuse(const Request& request, const std::string& reason);
  void event(const char* name, Json body = Json::object());
  /// Shows a line in the console. Lines are dropped, and counted, while the other side is far behind.
  void print(const char* category, std::string_view line, Json details = Json::object());

private:
  void flush();
  std::size_t backlog() const { return outgoing_.size() - sent_; }

  std::optional<Stream> stream_;
  protocol::MessageReader reader_;
  Result<> outcome_;
  std::string outgoing_;
  std::size_t sent_ = 0;
  std::int64_t lastSeq_ = 0;
  std::uint64_t droppedLines_ = 0;
};

} // namespace pxd::debug
