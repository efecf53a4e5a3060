// The part of the public front that shows and changes variables.

#include "interpret/interpreters.hpp"
#include "machine.hpp"

#include <pxd/detail/text.hpp>

#include <fmt/core.h>

namespace pxd {
namespace {

using detail::Activation;
using detail::Cell;
using detail::NamedCell;
using detail::plainError;

struct FoundLevel {
  Activation activation;
  bool inOpcode;
};

Result<FoundLevel> findLevel(detail::Machine& machine, InstanceHandle handle, std::size_t level) {
  detail::Instance* found = findInspected(machine, handle);
  if (found == nullptr) return plainError("the instance has ended");
  detail::Instance& instance = *found;
  // In the midst of a host call, the operands are half way between two states.
  if (const detail::Turn* turn = machine.turnOf(instance); turn == nullptr) {
    settle(machine, instance);
  } else if (!turn->betweenOpcodes && !turn->hasFaulted) {
    return plainError("the instance is in the middle of an opcode");
  }
  Activation activation = machine.innermost(instance);
  for (std::size_t at = 0; at < level; ++at) {
    if (!stepOut(activation))
      return plainError(fmt::format("the call stack has only {}", detail::plural(at + 1, "level")));
  }
  return FoundLevel{activation, level > 0 || isInOpcode(machine, instance)};
}

} // namespace

Result<std::vector<NamedValue>> ScriptManager::variables(InstanceHandle instance, std::size_t level) const {
  const Result<FoundLevel> found = findLevel(*machine_, instance, level);
  if (!found) return found.error();
  std::vector<NamedValue> values;
  for (NamedCell& each : variablesOf(found->activation, found->inOpcode))
    values.push_back({std::move(each.name), toValue(each.cell != nullptr ? *each.cell : Cell{}, each.type)});
  return values;
}

Result<std::vector<Value>> ScriptManager::operands(InstanceHandle instance, std::size_t level) const {
  const Result<FoundLevel> found = findLevel(*machine_, instance, level);
  if (!found) return found.error();
  std::vector<Value> values;
  forEachOperand(found->activation, [&](Cell cell, Type type) { values.push_back(toValue(cell, type)); });
  std::reverse(values.begin(), values.end());
  return values;
}

Result<> ScriptManager::setVariable(InstanceHandle instance, std::size_t level, std::string_view name,
                                    const Value& value) {
  const Result<FoundLevel> found = findLevel(*machine_, instance, level);
  if (!found) return found.error();
  const std::vector<NamedCell> all = variablesOf(found->activation, found->inOpcode);
  const auto variable =
      std::find_if(all.rbegin(), all.rend(), [&](const NamedCell& each) { return each.name == name; });
  if (variable == all.rend() || variable->cell == nullptr)
    return plainError(fmt::format("there is no variable '{}' here", name));
  if (!detail::fits(value, variable->type))
    return plainError(
        fmt::format("'{}' is {}, and cannot hold {}", name, describe(variable->type), detail::describe(value)));
  const Result<Cell> cell = fromValue(machine_->heap, machine_->limits, value, variable->type);
  if (!cell) return cell.error();
  release(machine_->heap, std::exchange(*variable->cell, *cell), variable->type);
  return {};
}

Result<std::vector<NamedValue>> ScriptManager::globals(std::string_view module) const {
  const detail::LoadedModule* loaded = machine_->library.findModule(module);
  if (loaded == nullptr) return plainError(fmt::format("there is no module '{}'", module));
  std::vector<NamedValue> values;
  const detail::Image& image = *loaded->image;
  values.reserve(image.globals.size());
  for (std::size_t i = 0; i < image.globals.size(); ++i)
    values.push_back({image.module().globals[i].name, toValue(image.globals[i]->cell, image.globals[i]->type)});
  return values;
}

} // namespace pxd
