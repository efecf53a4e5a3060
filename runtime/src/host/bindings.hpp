#pragma once

// The engine offers functions to scripts by binding C++ callables to names. A script declares each one that it uses as
// an extern. The two are matched by name and checked by type once, when the module loads, so a call checks nothing.

#include "host/host_types.hpp"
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
  bool isBound = true; ///< If not, its thunk faults.
};

/// `health` for the externs `.health` and `.health=`. Empty for a function.
std::string_view propertyOf(std::string_view name);

/// The engine's functions, by name. Code points straight at a binding, so binding a name again changes it in place.
class Bindings {
public:
  /// The callables that a change has replaced, which may still be running.
  using Dropped = std::vector<std::shared_ptr<void>>;

  /// Null if the name is not bound.
  std::shared_ptr<const Binding> find(std::string_view name) const;
  /// Types cannot change under code that holds the binding. A failure of one of these changes nothing.
  Result<Dropped> set(std::string_view name, HostFunction function, BindOptions options);
  Result<Dropped> setProperty(std::string_view name, HostFunction getter, std::optional<HostFunction> setter,
                              BindOptions options);
  Result<Dropped> remove(std::string_view name);
  Result<> declareStruct(const HostType& type, std::string_view documentation);

  EngineEnums& enums() { return enums_; }
  const EngineEnums& enums() const { return enums_; }
  std::string declarations() const;

  /// Why the extern cannot be linked, or nothing. `types` is the table of its module.
  std::optional<std::string> explainMismatch(const Extern& wanted, const TypeTable& types) const;
  /// A sentence for each of the module's enums and structs that disagrees with the engine's: that of its name, or that
  /// which a bound function has in its stead.
  std::vector<std::string> explainTypeMismatches(const Module& module) const;
  /// Whether the engine has a latent function of this name, whose answer a call of `wanted` can take.
  bool canAnswer(const Extern& wanted, const TypeTable& types) const;

private:
  struct DeclaredStruct {
    HostType type;
    std::string documentation;
  };

  /// Those that are declared or bound, each after those that it holds. It leaves out one function or property.
  std::vector<const HostCompound*> structs(std::string_view without = {}) const;
  /// Fails if the types have a struct whose name scripts could not spell, or tell from another's.
  Result<> checkStructs(std::span<const HostType> types, std::string_view without) const;
  Result<> check(std::string_view name, const HostFunction& function) const;
  void put(std::string_view name, HostFunction function, BindOptions options, Dropped& dropped);
  void drop(const std::string& name, Dropped& dropped);
  std::string suggest(std::string_view name) const;

  std::map<std::string, std::shared_ptr<Binding>, std::less<>> bindings_;
  std::map<std::string, DeclaredStruct, std::less<>> structs_;
  EngineEnums enums_;
};

using DynamicCallable = std::function<Value(Caller&, Ticket, const std::vector<Value>&)>;
/// A host function whose types are known only at run time. It names its parameters in `options`, unless that has.
HostFunction makeDynamicFunction(const Extern& declaration, const TypeTable& types, DynamicCallable callable,
                                 BindOptions& options);
/// Checks, converts and charges the result of the host function that is running. A fault names the `function`.
Cell returnAs(Turn& turn, const Value& value, Type type, std::string_view function);

/// Tells the engine that a latent call no longer has a script that waits for it. False if its callback throws.
bool tellOfCancel(const Binding& binding, Ticket ticket);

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
