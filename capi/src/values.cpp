#include "bridge.hpp"

namespace pxd::c {

pxd_value ValueStore::view(const Value& value) {
  pxd_value result{value.type().code(), 0, {}};
  switch (value.type().info().storage) {
  case Storage::nothing: break;
  case Storage::int32: result.as.integer = value.as<std::int32_t>(); break;
  case Storage::float64: result.as.real = value.as<double>(); break;
  case Storage::engineHandle: result.as.id = value.as<Entity>().id; break;
  case Storage::instanceId: result.as.id = value.as<InstanceHandle>().id; break;
  case Storage::items: {
    std::vector<pxd_value> items;
    items.reserve(value.items().size());
    for (const Value& item : value.items()) items.push_back(view(item));
    result.size = static_cast<std::uint32_t>(items.size());
    result.as.items = lists_.emplace_back(std::move(items)).data();
    break;
  }
  case Storage::text:
    result.size = static_cast<std::uint32_t>(value.as<std::string_view>().size());
    result.as.text = value.as<std::string_view>().data();
    break;
  }
  return result;
}

Value fromC(const pxd_value& value) {
  const Type type = Type::fromCode(static_cast<std::uint8_t>(value.type));
  if (value.type > UINT8_MAX || (!type.isValue() && type != Type::none))
    throw std::invalid_argument("a value has an unknown type");
  switch (type.kind()) {
  case TypeKind::none: break;
  case TypeKind::integer:
  case TypeKind::enumeration: return value.as.integer;
  case TypeKind::boolean: return value.as.integer != 0;
  case TypeKind::string: return viewOf(value.as.text, value.size);
  case TypeKind::real: return value.as.real;
  case TypeKind::entity: return Entity{value.as.id};
  case TypeKind::task: return InstanceHandle{value.as.id};
  case TypeKind::list: {
    std::vector<Value> items;
    for (std::uint32_t i = 0; i < value.size; ++i) {
      // This also bounds the recursion.
      if (given(value.as.items)[i].type != type.element().code())
        throw std::invalid_argument("a list has an item of another type");
      items.push_back(fromC(value.as.items[i]));
    }
    return Value::list(type, std::move(items));
  }
  }
  return {};
}

std::vector<Value> fromC(const pxd_value* values, std::size_t count) {
  std::vector<Value> list;
  list.reserve(count);
  for (std::size_t i = 0; i < count; ++i) list.push_back(fromC(given(values)[i]));
  return list;
}

} // namespace pxd::c

const void* pxd_bytes_data(const pxd_bytes* bytes) { return bytes != nullptr ? bytes->content.data() : nullptr; }
size_t pxd_bytes_size(const pxd_bytes* bytes) { return bytes != nullptr ? bytes->content.size() : 0; }
void pxd_bytes_free(pxd_bytes* bytes) { delete bytes; }
