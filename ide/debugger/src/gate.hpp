#pragma once

#include "connection.hpp"

#include <deque>

namespace pxd::debug {

/// A client, and the `launch` or `attach` with which it has come.
struct Arrival {
  Connection connection;
  Client client;
  Request request;
};

/// Holds whoever connects to the game's port until they have shown the token. Until then they get an answer only to
/// `initialize`, and little room and time.
class Gate {
public:
  Gate(Listener listener, std::string token) : listener_(std::move(listener)), token_(std::move(token)) {}
  static std::string randomToken();

  /// It never waits, and does a bounded amount of work. Without `hasRoom`, the right token is refused too.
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
