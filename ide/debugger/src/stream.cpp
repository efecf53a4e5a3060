#include "stream.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <system_error>

#ifdef _WIN32
#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <fcntl.h>
#include <io.h>
#include <winsock2.h>
#include <ws2tcpip.h>
#else
#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>
#endif

namespace pxd::debug {
namespace {

constexpr std::size_t largestPiece = 16384;

#ifdef _WIN32

using NativeSocket = SOCKET;
using ByteCount = int;
constexpr int quietly = 0;
/// Without it, another program could take over the port.
constexpr int addressOption = SO_EXCLUSIVEADDRUSE;

int lastSocketError() { return WSAGetLastError(); }
bool mayTryAgain() { return lastSocketError() == WSAEWOULDBLOCK; }
void closeNative(NativeSocket socket) { closesocket(socket); }
void pollNative(std::vector<pollfd>& sockets, int timeout) {
  if (sockets.empty()) return Sleep(static_cast<DWORD>(timeout));
  WSAPoll(sockets.data(), static_cast<ULONG>(sockets.size()), timeout);
}

NativeSocket openNative() {
  static const int started = [] {
    WSADATA data;
    return WSAStartup(MAKEWORD(2, 2), &data);
  }();
  if (started != 0) return INVALID_SOCKET;
  return WSASocketW(AF_INET, SOCK_STREAM, 0, nullptr, 0, WSA_FLAG_OVERLAPPED | WSA_FLAG_NO_HANDLE_INHERIT);
}

bool neverBlock(NativeSocket socket) {
  u_long yes = 1;
  return ioctlsocket(socket, static_cast<long>(FIONBIO), &yes) == 0;
}

std::optional<std::size_t> readStandardInput(char* bytes) {
  HANDLE input = GetStdHandle(STD_INPUT_HANDLE);
  DWORD count = largestPiece;
  if (GetFileType(input) == FILE_TYPE_PIPE && !PeekNamedPipe(input, nullptr, 0, nullptr, &count, nullptr))
    return std::nullopt;
  if (count == 0) return 0;
  if (!ReadFile(input, bytes, std::min<DWORD>(count, largestPiece), &count, nullptr) || count == 0) return std::nullopt;
  return count;
}

#else

using NativeSocket = int;
using ByteCount = std::size_t;
#ifdef MSG_NOSIGNAL
constexpr int quietly = MSG_NOSIGNAL;
#else
constexpr int quietly = 0;
#endif
/// Lets a game that is restarted have its port again at once.
constexpr int addressOption = SO_REUSEADDR;

int lastSocketError() { return errno; }
bool mayTryAgain() { return errno == EAGAIN || errno == EINTR; }
void closeNative(NativeSocket socket) { ::close(socket); }
void pollNative(std::vector<pollfd>& sockets, int timeout) {
  poll(sockets.data(), static_cast<nfds_t>(sockets.size()), timeout);
}
NativeSocket openNative() { return socket(AF_INET, SOCK_STREAM, 0); }

/// It also keeps the socket from the programs that the game starts.
bool neverBlock(NativeSocket socket) {
  return fcntl(socket, F_SETFL, O_NONBLOCK) == 0 && fcntl(socket, F_SETFD, FD_CLOEXEC) == 0;
}

std::optional<std::size_t> readStandardInput(char* bytes) {
  pollfd input{STDIN_FILENO, POLLIN, 0};
  if (poll(&input, 1, 0) <= 0) return 0;
  const ssize_t count = ::read(STDIN_FILENO, bytes, largestPiece);
  if (count > 0) return static_cast<std::size_t>(count);
  return count < 0 && mayTryAgain() ? std::optional<std::size_t>(0) : std::nullopt;
}

#endif

NativeSocket nativeOf(const Socket& socket) { return static_cast<NativeSocket>(socket.handle()); }

bool turnOn(const Socket& socket, int level, int option) {
  const int yes = 1;
  return setsockopt(nativeOf(socket), level, option, reinterpret_cast<const char*>(&yes), sizeof yes) == 0;
}

bool prepareToTalk(const Socket& socket) {
  turnOn(socket, IPPROTO_TCP, TCP_NODELAY);
#ifdef SO_NOSIGPIPE
  if (!turnOn(socket, SOL_SOCKET, SO_NOSIGPIPE)) return false;
#endif
  return neverBlock(nativeOf(socket));
}

sockaddr_in loopbackAt(std::uint16_t port) {
  sockaddr_in address{};
  address.sin_family = AF_INET;
  address.sin_port = htons(port);
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  return address;
}

Error socketError(std::string_view action, std::uint16_t port) {
  const std::string cause = std::system_category().message(lastSocketError());
  return {fmt::format("cannot {} 127.0.0.1:{}: {}", action, port, cause)};
}

} // namespace

Socket::~Socket() {
  if (*this) closeNative(nativeOf(*this));
}

Stream Stream::standard() {
#ifdef _WIN32
  _setmode(_fileno(stdout), _O_BINARY);
#endif
  return Stream(Socket());
}

Result<Stream> Stream::connectToLoopback(std::uint16_t port) {
  Socket socket(static_cast<std::intptr_t>(openNative()));
  const sockaddr_in address = loopbackAt(port);
  if (!socket || connect(nativeOf(socket), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0 ||
      !prepareToTalk(socket))
    return socketError("connect to", port);
  return Stream(std::move(socket));
}

std::optional<std::string> Stream::read() {
  char bytes[largestPiece];
  if (!socket_) {
    const std::optional<std::size_t> count = readStandardInput(bytes);
    return count ? std::optional(std::string(bytes, *count)) : std::nullopt;
  }
  const auto count = recv(nativeOf(socket_), bytes, largestPiece, 0);
  if (count > 0) return std::string(bytes, static_cast<std::size_t>(count));
  return count < 0 && mayTryAgain() ? std::optional(std::string()) : std::nullopt;
}

std::optional<std::size_t> Stream::write(std::string_view bytes) {
  if (!socket_) {
    const bool written = std::fwrite(bytes.data(), 1, bytes.size(), stdout) == bytes.size() && std::fflush(stdout) == 0;
    return written ? std::optional(bytes.size()) : std::nullopt;
  }
  const auto size = static_cast<ByteCount>(std::min<std::size_t>(bytes.size(), 1U << 20));
  const auto count = send(nativeOf(socket_), bytes.data(), size, quietly);
  if (count >= 0) return static_cast<std::size_t>(count);
  return mayTryAgain() ? std::optional<std::size_t>(0) : std::nullopt;
}

void Stream::wait(std::initializer_list<const Stream*> streams, std::chrono::milliseconds timeout) {
  std::vector<pollfd> sockets;
  for (const Stream* stream : streams) {
    if (stream->socket_) {
      sockets.push_back({nativeOf(stream->socket_), POLLIN, 0});
    } else {
#ifdef _WIN32
      timeout = std::min(timeout, std::chrono::milliseconds(5)); // Nothing waits for a pipe and a socket at once.
#else
      sockets.push_back({STDIN_FILENO, POLLIN, 0});
#endif
    }
  }
  pollNative(sockets, static_cast<int>(timeout.count()));
}

Result<Listener> Listener::onLoopback(std::uint16_t port) {
  Socket socket(static_cast<std::intptr_t>(openNative()));
  sockaddr_in address = loopbackAt(port);
  socklen_t size = sizeof address;
  auto* generic = reinterpret_cast<sockaddr*>(&address);
  if (!socket || !turnOn(socket, SOL_SOCKET, addressOption) || bind(nativeOf(socket), generic, size) != 0 ||
      listen(nativeOf(socket), 64) != 0 || !neverBlock(nativeOf(socket)) ||
      getsockname(nativeOf(socket), generic, &size) != 0)
    return socketError("listen on", port);
  return Listener(std::move(socket), ntohs(address.sin_port));
}

std::optional<Stream> Listener::accept() {
  Socket socket(static_cast<std::intptr_t>(::accept(nativeOf(socket_), nullptr, nullptr)));
  if (!socket || !prepareToTalk(socket)) return std::nullopt;
  return Stream(std::move(socket));
}

} // namespace pxd::debug
