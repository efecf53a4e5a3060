// Showing and changing variables and globals.

#include "observe/inspector.hpp"
#include "values/value_parts.hpp"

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
  // So are the variables that a branch has borrowed.
  for (const Turn* turn = turns_.innermost(); turn != nullptr; turn = turn->outer) {
    if (turn->runs(turns_.strands().scriptOf(instance)) && !turn->betweenOpcodes && !turn->hasFaulted &&
        turn->instance->isBranch && turn->strand->anchor->parent->borrower == turn->strand)
      return plainError("a branch of the instance is in the middle of an opcode");
  }
  Activation activation = stacks_.innermost(instance);
  for (std::size_t at = 0; at < level; ++at) {
    if (!moveToCaller(activation))
      return plainError(fmt::format("the call stack has only {}", plural(at + 1, "level")));
  }
  return FoundLevel{activation, level > 0 || isInOpcode(instance), &instance};
}

Result<std::vector<NamedValue>> Inspector::variables(InstanceHandle handle, std::size_t level) const {
  const Result<FoundLevel> found = findLevel(handle, level);
  if (!found) return found.error();
  std::vector<NamedValue> values;
  const Cells unused{};
  for (NamedCell& each : variablesOf(*found->instance, found->activation, found->inOpcode))
    values.push_back({std::move(each.name), toValue(each.cell != nullptr ? each.cell : unused.data(), each.type,
                                                    found->activation.code->image->types)});
  return values;
}

Result<std::vector<Value>> Inspector::operands(InstanceHandle handle, std::size_t level) const {
  const Result<FoundLevel> found = findLevel(handle, level);
  if (!found) return found.error();
  std::vector<Value> values;
  forEachOperand(found->activation, [&](const Cell& cell, Type type) {
    values.push_back(toValue(&cell, type, found->activation.code->image->types));
  });
  std::reverse(values.begin(), values.end());
  return values;
}

Result<LevelTypes> Inspector::types(InstanceHandle handle, std::size_t level) const {
  const Result<FoundLevel> found = findLevel(handle, level);
  if (!found) return found.error();
  LevelTypes types{found->activation.code->image->verified, {}, {}};
  for (const NamedCell& each : variablesOf(*found->instance, found->activation, found->inOpcode))
    types.variables.push_back(each.type);
  forEachOperand(found->activation, [&](const Cell& /*cell*/, Type type) { types.operands.push_back(type); });
  std::reverse(types.operands.begin(), types.operands.end());
  return types;
}

Result<> Inspector::setVariable(InstanceHandle handle, std::size_t level, std::string_view name,
                                std::span<const std::size_t> path, const Value& value) const {
  const Result<FoundLevel> found = findLevel(handle, level);
  if (!found) return found.error();
  const std::vector<NamedCell> all = variablesOf(*found->instance, found->activation, found->inOpcode);
  const auto variable =
      std::find_if(all.rbegin(), all.rend(), [&](const NamedCell& each) { return each.name == name; });
  if (variable == all.rend() || variable->cell == nullptr)
    return plainError(fmt::format("there is no variable '{}' here", name));
  return assignPart(heap_, limits_, {variable->cell, variable->type, &found->activation.code->image->types}, path,
                    value, fmt::format("'{}'", name));
}

Result<std::vector<NamedValue>> Inspector::globals(std::string_view module) const {
  const LoadedModule* loaded = library_.findModule(module);
  if (loaded == nullptr) return plainError(fmt::format("there is no module '{}'", module));
  std::vector<NamedValue> values;
  const Image& image = *loaded->image;
  values.reserve(image.globals.size());
  for (std::size_t i = 0; i < image.globals.size(); ++i) {
    const Global& global = image.module().globals[i];
    values.push_back({global.name, toValue(image.globals[i]->cells.data(), global.type, image.types)});
  }
  return values;
}

Result<Value> Inspector::global(std::string_view name, const std::optional<HostType>& expected) const {
  const auto found = library_.findGlobal(name);
  if (!found) return found.error();
  const auto [image, index] = *found;
  const Type type = image->module().globals[index].type;
  if (const auto unexpected = expected ? explainUnexpected(type, image->types.table(), *expected) : std::nullopt)
    return plainError(fmt::format("the global '{}' is {}", name, *unexpected));
  return toValue(image->globals[index]->cells.data(), type, image->types);
}

Result<> Inspector::setGlobal(std::string_view name, std::span<const std::size_t> path, const Value& value) const {
  const auto found = library_.findGlobal(name);
  if (!found) return found.error();
  const auto [image, index] = *found;
  GlobalSlot& slot = *image->globals[index];
  if (slot.constant) return plainError(fmt::format("'{}' is a constant, and cannot change", name));
  return assignPart(heap_, limits_, {slot.cells.data(), image->module().globals[index].type, &image->types}, path,
                    value, fmt::format("the global '{}'", name));
}

} // namespace pxd::detail
