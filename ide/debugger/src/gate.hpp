#pragma once

// Any program on the machine can connect to the game's port, and a debugger can read and change the game. So a client
// must first show a secret, the *token*. The gate holds callers until they have. Until then it answers only
// `initialize`, takes only small messages, and drops a caller that takes too long.

#include "connection.hpp"

#include <deque>

namespace pxd::debug {

/// A client, and the `launch` or `attach` with which it has come.
struct Arrival {
  Connection connection;
  Client client;
  Request request;
};

class Gate {
public:
  Gate(Listener listener, std::string token) : listener_(std::move(listener)), token_(std::move(token)) {}
  static std::string randomToken();

  /// Gives a caller that has just shown the token, if one has. It never waits, and does a bounded amount of work.
  /// `hasRoom` is false while another client is attached, and then even the right token is refused.
  std::optional<Arrival> poll(bool hasRoom, bool canStepBack);

private:
  struct Caller {
    Connection connection;
    Clock::time_point deadline;
    std::optional<Client> client = {};
  };

  std::optional<Arrival> hear(Caller& caller, bool hasRoom, bool canStepBack) const;

  Listener listener_;
  std::string token_;
  std::deque<Caller> callers_;
};

} // namespace pxd::debug
