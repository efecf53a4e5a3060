// Showing and changing variables and globals.

#include "observe/inspector.hpp"

#include <pxd/detail/text.hpp>

#include <fmt/core.h>

namespace pxd::detail {

Result<Inspector::FoundLevel> Inspector::findLevel(InstanceHandle handle, std::size_t level) const {
  Instance* found = find(handle);
  if (found == nullptr) return plainError("the instance has ended");
  Instance& instance = *found;
  // In the midst of a host call, the operands are half way between two states.
  if (const Turn* turn = turns_.turnOf(instance); turn == nullptr) {
    interpreter_.makeExact(instance);
  } else if (!turn->betweenOpcodes && !turn->hasFaulted) {
    return plainError("the instance is in the middle of an opcode");
  }
  Activation activation = stacks_.innermost(instance);
  for (std::size_t at = 0; at < level; ++at) {
    if (!moveToCaller(activation))
      return plainError(fmt::format("the call stack has only {}", plural(at + 1, "level")));
  }
  return FoundLevel{activation, level > 0 || isInOpcode(instance)};
}

Result<std::vector<NamedValue>> Inspector::variables(InstanceHandle handle, std::size_t level) const {
  const Result<FoundLevel> found = findLevel(handle, level);
  if (!found) return found.error();
  std::vector<NamedValue> values;
  for (NamedCell& each : variablesOf(found->activation, found->inOpcode))
    values.push_back({std::move(each.name), toValue(each.cell != nullptr ? *each.cell : Cell{}, each.type)});
  return values;
}

Result<std::vector<Value>> Inspector::operands(InstanceHandle handle, std::size_t level) const {
  const Result<FoundLevel> found = findLevel(handle, level);
  if (!found) return found.error();
  std::vector<Value> values;
  forEachOperand(found->activation, [&](Cell cell, Type type) { values.push_back(toValue(cell, type)); });
  std::reverse(values.begin(), values.end());
  return values;
}

Result<> Inspector::setVariable(InstanceHandle handle, std::size_t level, std::string_view name,
                                const Value& value) const {
  const Result<FoundLevel> found = findLevel(handle, level);
  if (!found) return found.error();
  const std::vector<NamedCell> all = variablesOf(found->activation, found->inOpcode);
  const auto variable =
      std::find_if(all.rbegin(), all.rend(), [&](const NamedCell& each) { return each.name == name; });
  if (variable == all.rend() || variable->cell == nullptr)
    return plainError(fmt::format("there is no variable '{}' here", name));
  if (!fits(value, variable->type))
    return plainError(
        fmt::format("'{}' is {}, and cannot hold {}", name, pxd::describe(variable->type), detail::describe(value)));
  const Result<Cell> cell = fromValue(heap_, limits_, value, variable->type);
  if (!cell) return cell.error();
  release(heap_, std::exchange(*variable->cell, *cell), variable->type);
  return {};
}

Result<std::vector<NamedValue>> Inspector::globals(std::string_view module) const {
  const LoadedModule* loaded = library_.findModule(module);
  if (loaded == nullptr) return plainError(fmt::format("there is no module '{}'", module));
  std::vector<NamedValue> values;
  const Image& image = *loaded->image;
  values.reserve(image.globals.size());
  for (std::size_t i = 0; i < image.globals.size(); ++i)
    values.push_back({image.module().globals[i].name, toValue(image.globals[i]->cell, image.globals[i]->type)});
  return values;
}

Result<Value> Inspector::global(std::string_view name, std::optional<Type> expected) const {
  const Result<GlobalSlot*> slot = library_.findGlobal(name);
  if (!slot) return slot.error();
  const Type type = (*slot)->type;
  if (expected && expected->erased() != type.erased()) {
    return plainError(
        fmt::format("the global '{}' is {}, not {}", name, pxd::describe(type), pxd::describe(*expected)));
  }
  return toValue((*slot)->cell, type);
}

Result<> Inspector::setGlobal(std::string_view name, const Value& value) const {
  const Result<GlobalSlot*> slot = library_.findGlobal(name);
  if (!slot) return slot.error();
  if ((*slot)->constant) return plainError(fmt::format("'{}' is a constant, and cannot change", name));
  const Type type = (*slot)->type;
  if (!fits(value, type)) {
    return plainError(
        fmt::format("the global '{}' is {}, and cannot hold {}", name, pxd::describe(type), detail::describe(value)));
  }
  const Result<Cell> cell = fromValue(heap_, limits_, value, type);
  if (!cell) return cell.error();
  (*slot)->assign(*cell);
  return {};
}

} // namespace pxd::detail
