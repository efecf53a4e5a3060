#pragma once

// All that the debugger needs of the operating system: sockets on the loopback address, and standard input and output.
// They look the same on POSIX and on Windows. The game's own thread uses them, so reading and accepting never wait.

#include <pxd/result.hpp>

#include <chrono>
#include <initializer_list>
#include <string_view>

namespace pxd::debug {

/// Owns a socket of either platform.
class Socket {
public:
  explicit Socket(std::intptr_t handle = -1) : handle_(handle) {}
  ~Socket();
  Socket(Socket&& other) noexcept : handle_(std::exchange(other.handle_, -1)) {}
  Socket& operator=(Socket&& other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }

  explicit operator bool() const { return handle_ != -1; }
  std::intptr_t handle() const { return handle_; }

private:
  std::intptr_t handle_;
};

/// Bytes in both directions: a socket, or standard input and output.
class Stream {
public:
  explicit Stream(Socket socket) : socket_(std::move(socket)) {}
  static Stream standard();
  static Result<Stream> connectToLoopback(std::uint16_t port);

  /// What has arrived, which may be nothing. Empty at the end of the stream. It never waits.
  std::optional<std::string> read();
  /// How many of the bytes were taken. Empty if the other side has gone. Only standard output makes it wait.
  std::optional<std::size_t> write(std::string_view bytes);
  /// Returns when one of them has something to read, and at the latest after `timeout`.
  static void wait(std::initializer_list<const Stream*> streams, std::chrono::milliseconds timeout);

private:
  Socket socket_;
};

class Listener {
public:
  static Result<Listener> onLoopback(std::uint16_t port);

  std::uint16_t port() const { return port_; }
  /// It never waits.
  std::optional<Stream> accept();

private:
  Listener(Socket socket, std::uint16_t port) : socket_(std::move(socket)), port_(port) {}

  Socket socket_;
  std::uint16_t port_;
};

} // namespace pxd::debug
