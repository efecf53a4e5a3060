#include "observe/value_json.hpp"

#include <pxd/detail/arithmetic.hpp>
#include <pxd/detail/text.hpp>

#include <cmath>

namespace pxd::detail {
namespace {

class JsonWriter {
public:
  /// An enum is shown by name only inside a struct, a map or a function value.
  Json write(const Cell* cells, Type type, const ModuleTypes& types, bool namesEnums) {
    const Cell cell = *cells;
    switch (type.kind()) {
    case TypeKind::enumeration:
      if (const TypeMember* member = namesEnums ? types.findMember(type, cell.asInt()) : nullptr)
        return text(member->name);
      [[fallthrough]];
    case TypeKind::integer: return cell.asInt();
    case TypeKind::boolean: return cell.bits != 0;
    case TypeKind::real:
      return std::isfinite(cell.asFloat()) ? Json(cell.asFloat()) : Json(floatToString(cell.asFloat()));
    case TypeKind::string: return text(textOf(cell));
    case TypeKind::entity:
    case TypeKind::task: return cell.bits;
    case TypeKind::vector2:
    case TypeKind::vector3: return writeVector(cells, type, types);
    case TypeKind::list: return writeList(cell, type, types, namesEnums);
    case TypeKind::map: return writeMap(cell, type, types);
    case TypeKind::structure:
      return cell.bits == 0 ? Json() : writeParts(cell, std::span(types.table().membersOf(type)), types);
    case TypeKind::function: return cell.bits == 0 ? Json() : writeFunction(cell);
    case TypeKind::none: break;
    }
    return {};
  }

private:
  /// Takes the room of one part. False if there is none left.
  bool hasRoom() {
    room_ -= std::min<std::size_t>(room_, 8);
    return room_ > 0;
  }

  std::string text(std::string_view whole) {
    const std::string_view shown = whole.substr(0, room_);
    room_ -= shown.size();
    return toValidUtf8(shown) + (shown.size() < whole.size() ? "..." : "");
  }

  Json writeVector(const Cell* cells, Type type, const ModuleTypes& types) {
    Json parts = Json::array();
    for (std::uint32_t i = 0; i < type.width(); ++i) parts.push_back(write(cells + i, Type::real, types, false));
    return parts;
  }

  Json writeList(Cell list, Type type, const ModuleTypes& types, bool namesEnums) {
    Json items = Json::array();
    for (std::size_t i = 0; i < sizeOf(list); ++i) {
      items.push_back(
          hasRoom() ? write(list.as<List>()->items() + i * strideOf(type), type.element(), types, namesEnums) : "...");
      if (room_ == 0) break;
    }
    return items;
  }

  Json writeMap(Cell map, Type type, const ModuleTypes& types) {
    Json entries = Json::array();
    const Cell* entry = sizeOf(map) > 0 ? map.as<Map>()->entries() : nullptr;
    for (; entries.size() < sizeOf(map); entry += map.as<Map>()->stride) {
      if (entry->bits == 0) continue;
      if (!hasRoom()) {
        entries.push_back("...");
        break;
      }
      Json& pair = entries.emplace_back(Json::array());
      pair.push_back(write(entry + 1, types.table().keyOf(type), types, true));
      pair.push_back(write(entry + 2, types.table().valueOf(type), types, true));
    }
    return entries;
  }

  Json writeFunction(Cell function) {
    Json json{{"function", text(calleeOf(function).routine->name)}};
    json["captures"] = writeParts(function, capturesOf(function), *calleeOf(function).types);
    return json;
  }

  template <class Part> Json writeParts(Cell cell, std::span<const Part> parts, const ModuleTypes& types) {
    Record& record = *cell.as<Record>();
    Json fields = Json::object();
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (!hasRoom()) {
        fields["..."] = "...";
        break;
      }
      const std::string name = parts[i].name.empty() ? std::to_string(i + 1) : text(parts[i].name);
      fields[name] = write(record.cells() + record.shape->parts[i].cell, parts[i].type, types, true);
    }
    return fields;
  }

  std::size_t room_ = roomOfValue;
};

} // namespace

Json valueJson(const Cell* cells, Type type, const ModuleTypes& types) {
  return JsonWriter().write(cells, type, types, false);
}

} // namespace pxd::detail
