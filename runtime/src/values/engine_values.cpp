#include "values/engine_values.hpp"

#include "values/maps.hpp"

#include <pxd/detail/stand_in.hpp>

#include <map>

namespace pxd::detail {
namespace {

class CellReader {
public:
  /// `types` may be null for a type that needs no table.
  Value read(const Cell* cells, Type type, const ModuleTypes* types) {
    switch (type.kind()) {
    case TypeKind::none: break;
    case TypeKind::integer:
    case TypeKind::enumeration: return cells->asInt();
    case TypeKind::boolean: return cells->bits != 0;
    case TypeKind::real: return cells->asFloat();
    case TypeKind::string: return textOf(*cells);
    case TypeKind::entity: return Entity{cells->bits};
    case TypeKind::task: return InstanceHandle{cells->bits};
    case TypeKind::vector2: return Vec2{cells[0].asFloat(), cells[1].asFloat()};
    case TypeKind::vector3: return Vec3{cells[0].asFloat(), cells[1].asFloat(), cells[2].asFloat()};
    case TypeKind::list: return readList(*cells, type, types);
    case TypeKind::structure: return readStruct(*cells, type, types);
    case TypeKind::map: return readMap(*cells, type, types);
    case TypeKind::function: return readFunction(*cells, type);
    }
    return {};
  }

private:
  Value readList(Cell list, Type type, const ModuleTypes* types) {
    std::vector<Value> items;
    items.reserve(sizeOf(list));
    for (std::size_t i = 0; i < sizeOf(list); ++i)
      items.push_back(read(list.as<List>()->items() + i * strideOf(type), type.element(), types));
    return Value::list(type.unnamed(), std::move(items));
  }

  Value readMap(Cell map, Type type, const ModuleTypes* types) {
    std::vector<Value> items;
    items.reserve(2 * std::size_t{sizeOf(map)});
    forEachEntry(map, [&](const Cell* entry) {
      items.push_back(read(entry + 1, types->table().keyOf(type), types));
      items.push_back(read(entry + 2, types->table().valueOf(type), types));
    });
    return {type, std::move(items), nullptr};
  }

  Value readStruct(Cell record, Type type, const ModuleTypes* types) {
    const TypeEntry& entry = *types->table().entryOf(type);
    return readRecord(record, type, entry.name,
                      std::span(entry.members).first(record.bits != 0 ? entry.members.size() : 0), types);
  }

  Value readFunction(Cell function, Type type) {
    if (function.bits == 0) return Value::noFunction();
    return readRecord(function, type, calleeOf(function).routine->name, capturesOf(function), calleeOf(function).types);
  }

  template <class Part>
  Value readRecord(Cell record, Type type, const std::string& name, std::span<const Part> parts,
                   const ModuleTypes* types) {
    std::vector<Value> items;
    items.reserve(parts.size());
    for (std::size_t i = 0; i < parts.size(); ++i)
      items.push_back(
          read(record.as<Record>()->cells() + record.as<Record>()->shape->parts[i].cell, parts[i].type, types));
    std::shared_ptr<const Value::Names>& shared = names_[{&name, parts.size()}];
    if (shared == nullptr) {
      Value::Names names{name, {}};
      names.parts.reserve(parts.size());
      for (const Part& part : parts) names.parts.push_back(part.name);
      shared = Value::Names::share(std::move(names));
    }
    return {type, std::move(items), shared};
  }

  /// By the module's own copy of the name, and the number of parts.
  std::map<std::pair<const std::string*, std::size_t>, std::shared_ptr<const Value::Names>> names_;
};

/// Whatever fails, each container is left whole, so that the outermost can be released.
class ValueWriter {
public:
  ValueWriter(Heap& heap, const Limits& limits, const ModuleTypes* types)
      : heap_(heap), limits_(limits), types_(types) {}

  Result<> writeWhole(const Value& value, Type type, Cell* out) {
    std::fill_n(out, type.width(), Cell{});
    write(value, type, out);
    if (!problem_) return {};
    release(heap_, std::exchange(*out, {}), type);
    return Error{*problem_};
  }

private:
  /// `out` holds zeros.
  void write(const Value& value, Type type, Cell* out) {
    if (problem_) return;
    switch (type.info().storage) {
    case Storage::nothing: break;
    case Storage::int32:
    case Storage::engineHandle:
    case Storage::instanceId: *out = scalarFromValue(value, type); break;
    case Storage::float64:
      for (std::size_t i = 0; i < type.width(); ++i)
        out[i] = scalarFromValue(i < value.size() ? value.at(i) : value, Type::real);
      break;
    case Storage::text: writeText(value.as<std::string_view>(), *out); break;
    case Storage::items: writeList(value, type, *out); break;
    case Storage::fields: writeStruct(value, type, *out); break;
    case Storage::entries: writeMap(value, type, *out); break;
    case Storage::closure: writeFunction(value, type, *out); break;
    }
  }

  bool need(bool gotMemory) {
    if (!gotMemory) problem_ = heap_.explainFailure();
    return gotMemory;
  }

  PXD_NOINLINE void check(Cell container, Type type) {
    if (!problem_) problem_ = checkContainer(limits_, container, type);
  }

  PXD_NOINLINE void writeText(std::string_view text, Cell& out) {
    problem_ = checkString(limits_, text.size());
    const std::optional<Cell> string = problem_ ? Cell{} : makeString(heap_, text);
    if (need(string.has_value())) out = *string;
  }

  void writeList(const Value& value, Type type, Cell& out) {
    if (value.items().empty()) return;
    const std::uint32_t stride = strideOf(type);
    problem_ = checkList(limits_, value.size(), 0, stride);
    List* list = problem_ ? nullptr : allocateList(heap_, static_cast<std::uint32_t>(value.size()), stride);
    if (problem_ || !need(list != nullptr)) return;
    out = Cell::ofPointer(list);
    const Type element = type.element();
    for (const Value& item : value.items()) {
      Cell* cells = list->items() + std::size_t{list->size++} * stride;
      *cells = {};
      write(item, element, cells);
      if (!element.isCounted()) continue;
      noteInner(*list, *cells, element);
      check(out, type);
      if (problem_) return;
    }
  }

  void writeStruct(const Value& value, Type type, Cell& out) {
    Record* record = allocateRecord(heap_, types_->shapeOf(type));
    if (!need(record != nullptr)) return;
    out = Cell::ofPointer(record);
    const std::vector<TypeMember>& fields = types_->table().membersOf(type);
    for (std::size_t i = 0; i < fields.size() && !problem_; ++i) {
      Cell* cells = record->cells() + record->shape->parts[i].cell;
      if (const Value* given = value.field(fields[i].name, i)) {
        write(*given, fields[i].type, cells);
      } else if (const Result<> made = makeLiteral(heap_, limits_, *types_, fields[i].first, fields[i].type, cells);
                 !made) {
        problem_ = made.error().message;
      }
    }
    weigh(out, type);
    check(out, type);
  }

  PXD_NOINLINE void writeFunction(const Value& value, Type type, Cell& out) {
    if (value.names() == nullptr) return;
    const Module& module = types_->module();
    const auto found = observe::isStandIn(value) ? module.functions.find(value.names()->name) : module.functions.end();
    const Routine* routine = found != module.functions.end() ? &module.routines[found->second] : nullptr;
    if (routine == nullptr || !fitsFunctionType(module.types, *routine, type) ||
        routine->parameters.size() != module.types.membersOf(type).size() ||
        routine->parameters.back().type != Type::integer) {
      problem_ = "only a script can make a function value";
    } else if (Record* closure = allocateClosure(heap_, *types_, found->second, type); need(closure != nullptr)) {
      closure->cells()[1] = scalarFromValue(value.at(0), Type::integer);
      out = Cell::ofPointer(closure);
    }
  }

  void writeMap(const Value& value, Type type, Cell& out) {
    const Type keyType = types_->table().keyOf(type);
    const Type valueType = types_->table().valueOf(type);
    for (std::size_t i = 0; i < value.size() && !problem_; ++i) {
      Cell key{};
      Cells cells{};
      write(value.keyAt(i), keyType, &key);
      write(value.at(i), valueType, cells.data());
      if (Cell* known = problem_ ? nullptr : findKey(out, key)) {
        std::swap_ranges(cells.begin(), cells.begin() + valueType.width(), known + 2);
        out.as<Map>()->innerBytes += weightOf(known[2], valueType) - weightOf(cells[0], valueType);
      } else if (!problem_ && need(addEntry(heap_, out, types_->shapeOf(type), key, cells.data()) != nullptr)) {
        check(out, type);
        continue;
      }
      release(heap_, key, keyType);
      release(heap_, cells[0], valueType);
    }
    weigh(out, type);
    check(out, type);
  }

  Heap& heap_;
  const Limits& limits_;
  const ModuleTypes* types_;
  std::optional<std::string> problem_;
};

} // namespace

Value toValue(const Cell* cells, Type type, const ModuleTypes& types) { return CellReader().read(cells, type, &types); }
Value toValue(const Cell* cells, Type type) { return CellReader().read(cells, type, nullptr); }

Result<> fromValue(Heap& heap, const Limits& limits, const Value& value, Type type, const ModuleTypes& types,
                   Cell* out) {
  return ValueWriter(heap, limits, &types).writeWhole(value, type, out);
}
Result<> fromValue(Heap& heap, const Limits& limits, const Value& value, Type type, Cell* out) {
  return ValueWriter(heap, limits, nullptr).writeWhole(value, type, out);
}

} // namespace pxd::detail
