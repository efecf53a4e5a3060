#include "stand_ins.hpp"

#include "watch_source.hpp"

#include <pxd/detail/stand_in.hpp>

namespace pxd::debug {

Value StandIns::replaceIn(const Shown& variable) {
  return variable.module ? replace(variable.value, variable.module->module().types, variable.declared) : variable.value;
}

Value StandIns::replace(const Value& value, const TypeTable& types, Type type) {
  if (!type.needsTable() || (value.items().empty() && value.names() == nullptr)) return value;
  if (type.kind() == TypeKind::function) {
    // Equal functions get one number, so that their stand-ins are equal too.
    const std::string text = toString(value) + toString(Value::list(Type(Type::integer, 1), value.items()));
    auto [known, end] = numbers_.equal_range(text);
    while (known != end && originals_[static_cast<std::size_t>(known->second)] != value) ++known;
    if (known == end) {
      known = numbers_.emplace(text, static_cast<std::int32_t>(originals_.size()));
      originals_.push_back(value);
    }
    return observe::makeStandIn(standInName(types.toString(type)), known->second);
  }
  std::vector<Value> items;
  for (const Value& item : value.items()) {
    const std::size_t member = type.kind() == TypeKind::map ? items.size() % 2 : items.size();
    items.push_back(replace(item, types, type.isList() ? type.element() : types.membersOf(type)[member].type));
  }
  return {value.type(), std::move(items), value.names()};
}

Value StandIns::restoreIn(const Value& value, const std::map<std::string, std::string>& renamed) const {
  if (!value.type().needsTable()) return value;
  if (value.type().kind() == TypeKind::function) {
    const bool isStandIn =
        value.size() == 1 && value.nameAt(0) == "pxd_number" && value.at(0).as<std::size_t>() < originals_.size();
    if (isStandIn) return originals_[value.at(0).as<std::size_t>()];
    if (const auto name = renamed.find(std::string(value.name())); name != renamed.end())
      return {value.type(), {}, std::make_shared<const Value::Names>(Value::Names{name->second, {}})};
  }
  std::vector<Value> items;
  for (const Value& item : value.items()) items.push_back(restoreIn(item, renamed));
  return {value.type(), std::move(items), value.names()};
}

} // namespace pxd::debug
