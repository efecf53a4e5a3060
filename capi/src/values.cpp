#include "bridge.hpp"

#include <cstring>

namespace pxd::c {
namespace {

static_assert(PXD_VEC2 == vec2Type.id() && PXD_VEC3 == vec3Type.id() &&
              PXD_STRUCT_TYPE == Type::of(TypeKind::structure).id() && PXD_MAP == Type::of(TypeKind::map).id() &&
              PXD_FUNCTION == Type::of(TypeKind::function).id());

Type checkedTypeOf(const pxd_value& value) {
  const Type type = Type::fromId(value.type);
  const bool isKnown = type.isValue() && type.innermost().kind() != TypeKind::enumeration &&
                       Type::of(type.innermost().kind()).list(type.depth()).id() == value.type;
  if (!isKnown && value.type != PXD_VOID) throw std::invalid_argument("a value has an unknown type");
  return type;
}

Value readValue(const pxd_value& value, std::uint32_t depth);

Value readItems(const pxd_value& value, Type type, std::uint32_t depth) {
  std::vector<Value> items;
  for (std::uint64_t i = 0; i < std::uint64_t{value.size} * (type.isList() ? 1 : 2); ++i) {
    const pxd_value& item = given(value.as.items)[i];
    if (type.isList() && item.type != type.element().id())
      throw std::invalid_argument("a list has an item of another type");
    items.push_back(readValue(item, depth + 1));
  }
  return {type, std::move(items), nullptr};
}

Value readFields(const pxd_value& value, std::uint32_t depth) {
  std::vector<std::pair<std::string, Value>> fields;
  for (std::uint32_t i = 0; i < value.size; ++i) {
    const pxd_field& field = given(value.as.fields)[i];
    fields.emplace_back(given(field.name), readValue(field.value, depth + 1));
  }
  return Value::structure({}, std::move(fields));
}

Value readValue(const pxd_value& value, std::uint32_t depth) {
  if (depth > Value::maxDepth) throw std::invalid_argument("a value is nested too deeply, or holds itself");
  const Type type = checkedTypeOf(value);
  if (type.isVector() && value.size != type.width())
    throw std::invalid_argument("a vector's size must be the number of its parts");
  switch (type.kind()) {
  case TypeKind::none: break;
  case TypeKind::integer:
  case TypeKind::enumeration: return value.as.integer;
  case TypeKind::boolean: return value.as.integer != 0;
  case TypeKind::string: return viewOf(value.as.text, value.size);
  case TypeKind::real: return value.as.real;
  case TypeKind::entity: return Entity{value.as.id};
  case TypeKind::task: return InstanceHandle{value.as.id};
  case TypeKind::vector2: return Vec2{given(value.as.reals)[0], given(value.as.reals)[1]};
  case TypeKind::vector3: return Vec3{given(value.as.reals)[0], given(value.as.reals)[1], given(value.as.reals)[2]};
  case TypeKind::list:
  case TypeKind::map: return readItems(value, type, depth);
  case TypeKind::structure: return readFields(value, depth);
  case TypeKind::function:
    if (value.size != 0) throw std::invalid_argument("only a script can make a function value that is not empty");
    return Value::noFunction();
  }
  return {};
}

} // namespace

const pxd_value* ValueStore::viewItems(const Value& value) {
  std::vector<pxd_value> items;
  items.reserve(value.items().size());
  for (const Value& item : value.items()) items.push_back(view(item));
  return lists_.emplace_back(std::move(items)).data();
}

const pxd_field* ValueStore::viewFields(const Value& value) {
  std::vector<pxd_field> fields;
  fields.reserve(value.size());
  for (std::size_t i = 0; i < value.size(); ++i) fields.push_back({value.names()->parts[i].c_str(), view(value.at(i))});
  return structs_.emplace_back(std::move(fields)).data();
}

const double* ValueStore::viewReals(const Value& value) {
  std::vector<double>& reals = vectors_.emplace_back();
  for (const Value& part : value.items()) reals.push_back(part.as<double>());
  return reals.data();
}

pxd_value ValueStore::view(const Value& value) {
  pxd_value result{value.type().unnamed().id(), static_cast<std::uint32_t>(value.size()), {}};
  switch (value.type().info().storage) {
  case Storage::nothing: break;
  case Storage::int32: result.as.integer = value.as<std::int32_t>(); break;
  case Storage::float64:
    if (value.type().isVector()) {
      result.as.reals = viewReals(value);
    } else {
      result.as.real = value.as<double>();
    }
    break;
  case Storage::engineHandle: result.as.id = value.as<Entity>().id; break;
  case Storage::instanceId: result.as.id = value.as<InstanceHandle>().id; break;
  case Storage::items:
  case Storage::entries: result.as.items = viewItems(value); break;
  case Storage::fields: result.as.fields = viewFields(value); break;
  case Storage::text:
  case Storage::closure: {
    const std::string_view text = value.names() != nullptr ? value.name() : value.as<std::string_view>();
    result.size = static_cast<std::uint32_t>(text.size());
    result.as.text = text.data();
    break;
  }
  }
  return result;
}

Value fromC(const pxd_value& value) { return readValue(value, 0); }

std::vector<Value> fromC(const pxd_value* values, std::size_t count) {
  std::vector<Value> list;
  list.reserve(count);
  for (std::size_t i = 0; i < count; ++i) list.push_back(fromC(given(values)[i]));
  return list;
}

} // namespace pxd::c

const pxd_value* pxd_find_field(const pxd_value* value, const char* name) {
  if (value == nullptr || name == nullptr || value->type != PXD_STRUCT_TYPE || value->as.fields == nullptr)
    return nullptr;
  for (const pxd_field* field = value->as.fields; field != value->as.fields + value->size; ++field) {
    if (field->name != nullptr && std::strcmp(field->name, name) == 0) return &field->value;
  }
  return nullptr;
}

const void* pxd_bytes_data(const pxd_bytes* bytes) { return bytes != nullptr ? bytes->content.data() : nullptr; }
size_t pxd_bytes_size(const pxd_bytes* bytes) { return bytes != nullptr ? bytes->content.size() : 0; }
void pxd_bytes_free(pxd_bytes* bytes) { delete bytes; }
