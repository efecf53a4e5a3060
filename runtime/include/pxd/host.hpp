#pragma once

// A host function is one that the engine gives to scripts. This is what such a function can know of the script that has
// called it, and what it can do to that.

#include <pxd/handles.hpp>

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace pxd {
namespace detail {
struct Turn;
} // namespace detail

/// The script that called a host function. A callable gets it by taking `pxd::Caller&` first.
/// It is good until the function returns.
class PXD_API Caller {
public:
  explicit Caller(detail::Turn& turn) : turn_(&turn) {}

  /// Null if the engine called the script function through `ScriptManager::call`.
  InstanceHandle instance() const;
  std::string_view program() const;
  /// Of that program, also while it is in a function of another module.
  std::string_view module() const;
  /// Null if the script belongs to no entity.
  Entity owner() const;

  /// Ends the script with a fault when the function returns. The function's result is dropped.
  void fail(std::string_view message);
  /// Counts this call as so many more opcodes, for work that grows with its arguments.
  void charge(std::uint32_t opcodes);

private:
  detail::Turn* turn_;
};

struct EnumOptions {
  /// A script that passes a host function a number that is no member faults, and the function is not called.
  bool membersOnly = false;
};

struct BindOptions {
  std::vector<std::string> parameters = {}; ///< Names, for `ScriptManager::declarations`.
  std::string documentation = {};           ///< Becomes the `///` comment there.
  std::uint32_t cost = 0;                   ///< Each call counts as so many more opcodes.
  /// Of a latent function: its script no longer waits, because it was stopped, has faulted or has lost a race.
  std::function<void(Ticket ticket)> onCancel = {};
};

} // namespace pxd
