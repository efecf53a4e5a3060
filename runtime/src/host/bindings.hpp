#pragma once

// The engine offers functions to scripts by binding C++ callables to names. A script declares each one that it uses as
// an extern. The two are matched by name and checked by type once, when the module loads, so a call checks nothing.

#include "host/turn.hpp"

#include <pxd/detail/marshal.hpp>
#include <pxd/module.hpp>

#include <functional>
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

  EngineEnums& enums() { return enums_; }
  const EngineEnums& enums() const { return enums_; }
  std::string declarations() const;

  /// Why the extern cannot be linked, or nothing.
  std::optional<std::string> explainMismatch(const Extern& wanted) const;
  /// A sentence for each of the module's enums that disagrees with the engine's: that of its name, or that which a
  /// bound function has in its stead.
  std::vector<std::string> explainEnumMismatches(const Module& module) const;
  /// Whether the engine has a latent function of this name, whose answer a call of `wanted` can take.
  bool canAnswer(const Extern& wanted) const;

private:
  std::string typeName(const HostType& type) const;

  std::map<std::string, std::shared_ptr<Binding>, std::less<>> bindings_;
  EngineEnums enums_;
};

using DynamicCallable = std::function<Value(Caller&, Ticket, const std::vector<Value>&)>;
/// A host function whose types are known only at run time. It names its parameters in `options`, unless that has.
HostFunction makeDynamicFunction(const Extern& declaration, DynamicCallable callable, BindOptions& options);

PXD_INLINE Cell callHost(Turn& turn, const Binding& binding, const Cell* window, const std::uint32_t* cells) {
  if (binding.options.cost != 0) turn.charge(binding.options.cost);
  try {
    return binding.function.thunk(binding.function.callable.get(), turn, window, cells);
  } catch (...) {
    turn.failWithException(binding.name);
    return {};
  }
}

} // namespace pxd::detail
