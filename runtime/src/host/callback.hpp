#pragma once

#include <functional>
#include <memory>

namespace pxd::detail {

/// A callback that stays alive while it runs, even if it replaces itself.
template <class... Args> class Callback {
public:
  void set(std::function<void(Args...)> function) {
    function_ = function ? std::make_shared<std::function<void(Args...)>>(std::move(function)) : nullptr;
  }
  explicit operator bool() const { return function_ != nullptr; }
  void operator()(Args... arguments) const {
    if (const auto function = function_) (*function)(arguments...);
  }

private:
  std::shared_ptr<std::function<void(Args...)>> function_;
};

} // namespace pxd::detail
