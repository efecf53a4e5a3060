#pragma once

// The engine and its scripts refer to each other's things by number, never by pointer. So a handle can be copied,
// saved, and kept after its thing is gone.

#include <pxd/result.hpp>

#include <cstdint>
#include <type_traits>

namespace pxd {

/// Names one instance; in scripts it is a `task`. Ids count up from 1 in start order and are never reused, so a
/// handle that outlives its instance is harmless.
struct InstanceHandle {
  std::uint64_t id = 0;

  explicit operator bool() const { return id != 0; }
  friend bool operator==(InstanceHandle left, InstanceHandle right) { return left.id == right.id; }
  friend bool operator!=(InstanceHandle left, InstanceHandle right) { return left.id != right.id; }
  friend bool operator<(InstanceHandle left, InstanceHandle right) { return left.id < right.id; }
};

/// Names a program of one manager. It stays good across reloads and restores.
struct ProgramHandle {
  std::uint32_t id = 0;

  explicit operator bool() const { return id != 0; }
};

/// Names one call of a latent function. It is plain data, which an engine can keep in its own saves.
struct Ticket {
  std::uint64_t instance = 0;
  std::uint64_t serial = 0;

  friend bool operator==(Ticket left, Ticket right) {
    return left.instance == right.instance && left.serial == right.serial;
  }
  friend bool operator!=(Ticket left, Ticket right) { return !(left == right); }
};

/// The engine's own handle for a thing in its world. Scripts can hold and compare one, but never make one up.
struct Entity {
  std::uint64_t id = 0;

  friend bool operator==(Entity left, Entity right) { return left.id == right.id; }
  friend bool operator!=(Entity left, Entity right) { return left.id != right.id; }
};

/// For the keys of a `std::map`. It is a template so that an engine's own `<` goes first.
template <class T, class = std::enable_if_t<std::is_same_v<T, Entity>>> bool operator<(T left, Entity right) {
  return left.id < right.id;
}

/// A handle that can say why it is null. Use it wherever the handle is wanted.
template <class Handle> class Checked : public Handle {
public:
  Checked(Handle handle = {}) : Handle(handle) {}
  Checked(Error error) : result_(std::move(error)) {}

  /// Only for one that a failed call returned.
  const Error& error() const { return result_.error(); }

private:
  Result<> result_;
};

} // namespace pxd
