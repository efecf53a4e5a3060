#pragma once

#include "interpret/turn.hpp"

#include <pxd/script_manager.hpp>

#include <map>

namespace pxd::detail {

struct Binding {
  HostFunction function;
  BindOptions options;
  std::string name;
};

/// The engine's functions, by name. Code points straight at a binding, so binding a name again changes it in place.
class Bindings {
public:
  std::shared_ptr<const Binding> find(std::string_view name) const;
  /// Gives the callable that this replaces, which may still be running. Types cannot change under code that holds
  /// the binding.
  Result<std::shared_ptr<void>> set(std::string_view name, HostFunction function, BindOptions options);

  void declareEnum(const void* tag, std::string_view name, std::vector<std::pair<std::string, std::int64_t>> members,
                   std::string_view documentation);
  std::string declarations() const;

  /// Why the extern cannot be linked, or nothing.
  std::optional<std::string> explainMismatch(const Extern& wanted) const;

private:
  struct Enumeration {
    const void* tag;
    std::vector<std::pair<std::string, std::int64_t>> members;
    std::string documentation;
  };

  std::string typeName(const HostType& type) const;

  std::map<std::string, std::shared_ptr<Binding>, std::less<>> bindings_;
  std::map<std::string, Enumeration, std::less<>> enums_;
};

PXD_INLINE Cell callHost(Turn& turn, const Binding& binding, const Cell* frame, const std::uint32_t* cells) {
  if (binding.options.cost != 0) turn.charge(binding.options.cost);
  try {
    return binding.function.thunk(binding.function.callable.get(), turn, frame, cells);
  } catch (...) {
    turn.failWithException(binding.name);
    return {};
  }
}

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
