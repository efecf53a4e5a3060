// The part of the public front by which the engine offers things to scripts.

#include "api/machine.hpp"

#include <pxd/detail/files.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>

namespace pxd {
namespace {

/// Logs a failure. Callables that were replaced may be running, so they live until none is.
Result<> finishBinding(detail::Machine& machine, Result<detail::Bindings::Dropped> changed) {
  const detail::ApiCall call(machine);
  if (!changed) {
    machine.log.note(LogLevel::warning, "refused", changed.error().message);
    return changed.error();
  }
  for (std::shared_ptr<void>& callable : *changed) machine.turns.keepUntilIdle(std::move(callable));
  return {};
}

} // namespace

Result<> ScriptManager::addBinding(std::string_view name, detail::HostFunction function, BindOptions options) {
  return finishBinding(*machine_, machine_->bindings.set(name, std::move(function), std::move(options)));
}

Result<> ScriptManager::addProperty(std::string_view name, detail::HostFunction getter,
                                    std::optional<detail::HostFunction> setter, BindOptions options) {
  return finishBinding(*machine_,
                       machine_->bindings.setProperty(name, std::move(getter), std::move(setter), std::move(options)));
}

Result<> ScriptManager::refuseNullObject(std::string_view name) {
  return finishBinding(*machine_, detail::plainError(fmt::format("cannot bind '{}': its object is null", name)));
}

Result<> ScriptManager::bindDynamic(const Extern& declaration, detail::DynamicCallable callable, BindOptions options) {
  return bindDynamic(declaration, TypeTable(), std::move(callable), std::move(options));
}

Result<> ScriptManager::bindDynamic(const Extern& declaration, const TypeTable& types, detail::DynamicCallable callable,
                                    BindOptions options) {
  detail::HostFunction function = detail::makeDynamicFunction(declaration, types, std::move(callable), options);
  return addBinding(declaration.name, std::move(function), std::move(options));
}

Result<> ScriptManager::unbind(std::string_view name) {
  return finishBinding(*machine_, machine_->bindings.remove(name));
}

void ScriptManager::addEnum(const void* tag, std::string_view name,
                            std::vector<std::pair<std::string, std::int64_t>> members, std::string_view documentation,
                            const EnumOptions& options) {
  machine_->bindings.enums().declare(tag, name, std::move(members), documentation, options);
}

Result<> ScriptManager::addStruct(const detail::HostType& type, std::string_view documentation) {
  const Result<> declared = machine_->bindings.declareStruct(type, documentation);
  return declared ? declared : finishBinding(*machine_, declared.error());
}

Result<> ScriptManager::addEvent(std::string_view name, std::vector<detail::HostType> values, BindOptions options) {
  const Result<> declared = machine_->bindings.declareEvent(name, std::move(values), std::move(options));
  return declared ? declared : finishBinding(*machine_, declared.error());
}

std::string ScriptManager::declarations() const { return machine_->bindings.declarations(); }
Result<> ScriptManager::writeDeclarations(const std::string& path) const {
  return detail::replaceFile(path, declarations());
}

} // namespace pxd
