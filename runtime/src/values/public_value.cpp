// The parts of `Value` that are no templates. No value is deeper than `Value::maxDepth`, so these may recurse.

#include "values/engine_values.hpp"
#include "values/kinds.hpp"

#include <pxd/detail/arithmetic.hpp>
#include <pxd/detail/text.hpp>

#include <algorithm>
#include <numeric>

namespace pxd {
namespace {

/// Orders what can be a map's key. Structs go by their first field, and then by the next.
std::strong_ordering compareKeys(const Value& left, const Value& right) {
  if (left.type() != right.type()) return left.type().id() <=> right.type().id();
  if (left.type() == Type::string) return left.as<std::string_view>().compare(right.as<std::string_view>()) <=> 0;
  if (left.type() == Type::entity) return left.as<Entity>().id <=> right.as<Entity>().id;
  if (left.type() == Type::task) return left.as<InstanceHandle>().id <=> right.as<InstanceHandle>().id;
  if (left.type().kind() != TypeKind::structure) return left.as<std::int64_t>() <=> right.as<std::int64_t>();
  for (std::size_t i = 0; i < std::min(left.size(), right.size()); ++i) {
    if (const std::strong_ordering order = compareKeys(left.at(i), right.at(i)); order != std::strong_ordering::equal)
      return order;
  }
  return left.size() <=> right.size();
}

/// Equal keys have equal hashes, whatever the order of their fields.
std::uint64_t hashKey(const Value& key) {
  std::uint64_t hash = detail::NameHash()(key.as<std::string_view>()) + key.as<std::uint64_t>() + key.as<Entity>().id +
                       key.as<InstanceHandle>().id;
  for (std::size_t i = 0; i < key.size(); ++i) hash += detail::hashBytes(key.nameAt(i), hashKey(key.at(i)));
  return hash;
}

bool haveEqualEntries(const Value& left, const Value& right) {
  std::unordered_multimap<std::uint64_t, std::size_t> unmatched;
  for (std::size_t i = 0; i < right.size(); ++i) unmatched.emplace(hashKey(right.keyAt(i)), i);
  for (std::size_t i = 0; i < left.size(); ++i) {
    const auto [first, last] = unmatched.equal_range(hashKey(left.keyAt(i)));
    const auto partner =
        std::find_if(first, last, [&](const auto& each) { return left.keyAt(i) == right.keyAt(each.second); });
    if (partner == last || left.at(i) != right.at(partner->second)) return false;
    unmatched.erase(partner);
  }
  return true;
}

bool hasFieldsOf(const Value& value, const Value& other) {
  for (std::size_t i = 0; i < other.size(); ++i) {
    const Value* field = value.field(other.nameAt(i), i);
    if (field == nullptr || *field != other.at(i)) return false;
  }
  return true;
}

bool goTogether(Type type, const std::vector<Value>& items, const Value::Names* names) {
  if (type.isList()) return names == nullptr;
  if (type.kind() == TypeKind::map) return names == nullptr && items.size() % 2 == 0;
  if (type.needsTable()) return items.size() == (names != nullptr ? names->parts.size() : 0);
  const auto isNumber = [](const Value& item) { return item.type() == Type::real; };
  return type.isVector() && items.size() == type.width() && std::all_of(items.begin(), items.end(), isNumber);
}

void appendPlain(std::string& text, const Value& value) {
  std::array<char, detail::longestNumber> plain{};
  text.append(plain.data(),
              detail::writePlain(plain.data(), detail::scalarFromValue(value, value.type()), value.type()));
}

void appendWhole(std::string& text, const Value& value) {
  const Type type = value.type();
  const bool isMap = type.kind() == TypeKind::map;
  if (value.isTooDeep()) {
    text += "...";
  } else if (type == Type::none || type.kind() == TypeKind::function) {
    text += type == Type::none ? "nothing" : value.names() != nullptr ? value.name() : "none";
  } else if (type == Type::string) {
    text += detail::quote(value.as<std::string_view>());
  } else if (!type.isCounted() && !type.isVector()) {
    appendPlain(text, value);
  } else {
    (text += value.name()) += type.isList() ? '[' : isMap ? '{' : '(';
    for (std::size_t i = 0; i < value.size(); ++i) {
      if (i > 0) text += ", ";
      if (isMap) appendWhole(text, value.keyAt(i));
      if (isMap || type.kind() == TypeKind::structure) (text += value.nameAt(i)) += ": ";
      appendWhole(text, value.at(i));
    }
    text += type.isList() ? ']' : isMap ? '}' : ')';
  }
}

} // namespace

std::shared_ptr<const Value::Names> Value::Names::share(Names names) {
  return std::make_shared<const Names>(std::move(names));
}

Value::Value(Type type, std::vector<Value> items, std::shared_ptr<const Names> names) {
  if (!goTogether(type, items, names.get())) return;
  type_ = type.needsTable() ? detail::withNoEntry(type) : type;
  items_ = std::move(items);
  names_ = std::move(names);
  measure();
}

Value Value::structure(std::string name, std::vector<std::pair<std::string, Value>> fields) {
  Names names{std::move(name), {}};
  std::vector<Value> items;
  for (std::pair<std::string, Value>& each : fields) {
    names.parts.push_back(std::move(each.first));
    items.push_back(std::move(each.second));
  }
  return {Type::of(TypeKind::structure), std::move(items), Names::share(std::move(names))};
}

Value Value::map(std::vector<std::pair<Value, Value>> entries) {
  std::vector<Value> items;
  items.reserve(2 * entries.size());
  for (std::pair<Value, Value>& entry : entries) {
    items.push_back(std::move(entry.first));
    items.push_back(std::move(entry.second));
  }
  return {Type::of(TypeKind::map), std::move(items), nullptr};
}

void Value::measure() {
  depth_ = 1;
  for (const Value& item : items_) depth_ = std::max(depth_, item.depth_ + 1);
  if (!isTooDeep()) return;
  depth_ = maxDepth + 1;
  items_ = std::vector<Value>();
}

void Value::sortByKey() {
  std::vector<std::size_t> order(size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](std::size_t a, std::size_t b) { return std::is_lt(compareKeys(keyAt(a), keyAt(b))); });
  std::vector<Value> sorted;
  sorted.reserve(items_.size());
  for (const std::size_t entry : order) {
    sorted.push_back(std::move(items_[2 * entry]));
    sorted.push_back(std::move(items_[2 * entry + 1]));
  }
  items_ = std::move(sorted);
}

std::string_view Value::nameAt(std::size_t index) const {
  if (type_.isVector()) return std::string_view("xyz").substr(index, 1);
  return names_ != nullptr ? std::string_view(names_->parts[index]) : std::string_view();
}

const Value* Value::field(std::string_view name, std::size_t likelyIndex) const {
  if (names_ == nullptr && !type_.isVector()) return nullptr;
  if (likelyIndex < items_.size() && nameAt(likelyIndex) == name) return &items_[likelyIndex];
  for (std::size_t i = 0; i < items_.size(); ++i) {
    if (nameAt(i) == name) return &items_[i];
  }
  return nullptr;
}

const Value* Value::find(const Value& key) const {
  for (std::size_t i = isMap() ? size() : 0; i-- > 0;) {
    if (keyAt(i) == key) return &at(i);
  }
  return nullptr;
}

bool Value::equals(const Value& other) const {
  const bool areHeadsEqual = type_ == other.type_ && integer_ == other.integer_ && real_ == other.real_ &&
                             text_ == other.text_ && name() == other.name();
  if (!areHeadsEqual || isTooDeep() || other.isTooDeep() || items_.size() != other.items_.size()) return false;
  if (isMap()) return haveEqualEntries(*this, other);
  return type_.kind() == TypeKind::structure ? hasFieldsOf(*this, other) : items_ == other.items_;
}

std::string toString(const Value& value) {
  std::string text;
  appendWhole(text, value);
  return text;
}

} // namespace pxd
