#include "values/records.hpp"

#include "values/maps.hpp"

namespace pxd::detail {
namespace {

/// Whatever fails, each container is left whole, so that the outermost can be released.
class LiteralMaker {
public:
  LiteralMaker(Heap& heap, const Limits& limits, const ModuleTypes& types)
      : heap_(heap), limits_(limits), types_(types) {}

  const std::optional<std::string>& problem() const { return problem_; }

  /// `out` holds zeros.
  void make(const Literal& literal, Type type, Cell* out) {
    if (problem_ || (literal.isDefault() && type.kind() != TypeKind::structure)) return;
    switch (type.info().storage) {
    case Storage::nothing:
    case Storage::engineHandle:
    case Storage::instanceId: break;
    case Storage::int32:
    case Storage::float64:
    case Storage::text: makePlain(literal, out); break;
    case Storage::items: makeList(literal, type, *out); break;
    case Storage::fields: makeStruct(literal, type, *out); break;
    case Storage::entries: makeMap(literal, type, *out); break;
    case Storage::closure:
      *out = Cell::ofPointer(
          allocateClosure(heap_, types_, types_.module().functions.at(std::get<std::string>(*literal.value)), type));
      need(out->bits != 0);
      break;
    }
    if (problem_ || !type.isContainer()) return;
    weigh(*out, type);
    problem_ = checkContainer(limits_, *out, type);
  }

private:
  bool need(bool gotMemory) {
    if (!gotMemory && !problem_) problem_ = heap_.explainFailure();
    return gotMemory;
  }

  void makePlain(const Literal& literal, Cell* out) {
    for (const Literal& part : literal.parts) make(part, Type::real, out++);
    if (!literal.value) return;
    if (const auto* text = std::get_if<std::string>(&*literal.value)) problem_ = checkString(limits_, text->size());
    const std::optional<Cell> cell = problem_ ? Cell{} : makeConstant(heap_, *literal.value);
    if (need(cell.has_value())) *out = *cell;
  }

  void makeList(const Literal& literal, Type type, Cell& out) {
    const auto size = static_cast<std::uint32_t>(literal.parts.size());
    List* list = allocateList(heap_, size, strideOf(type));
    if (!need(list != nullptr)) return;
    list->size = size;
    out = Cell::ofPointer(list);
    std::fill_n(list->items(), size * strideOf(type), Cell{});
    for (std::size_t i = 0; i < size; ++i) make(literal.parts[i], type.element(), list->items() + i * strideOf(type));
  }

  void makeStruct(const Literal& literal, Type type, Cell& out) {
    Record* record = allocateRecord(heap_, types_.shapeOf(type));
    if (!need(record != nullptr)) return;
    out = Cell::ofPointer(record);
    const std::vector<TypeMember>& fields = types_.table().membersOf(type);
    for (std::size_t i = 0; i < fields.size(); ++i)
      make(literal.parts.empty() ? fields[i].first : literal.parts[i], fields[i].type,
           record->cells() + record->shape->parts[i].cell);
  }

  /// Of two equal keys, the later gives the value.
  void makeMap(const Literal& literal, Type type, Cell& out) {
    const Type keyType = types_.table().keyOf(type);
    const Type valueType = types_.table().valueOf(type);
    for (std::size_t i = 0; i < literal.parts.size(); i += 2) {
      Cell key{};
      Cells value{};
      make(literal.parts[i], keyType, &key);
      make(literal.parts[i + 1], valueType, value.data());
      if (Cell* known = problem_ ? nullptr : findKey(out, key)) {
        std::swap_ranges(value.begin(), value.begin() + valueType.width(), known + 2);
      } else if (!problem_ && need(addEntry(heap_, out, types_.shapeOf(type), key, value.data()) != nullptr)) {
        continue;
      }
      release(heap_, key, keyType);
      release(heap_, value[0], valueType);
    }
  }

  Heap& heap_;
  const Limits& limits_;
  const ModuleTypes& types_;
  std::optional<std::string> problem_;
};

} // namespace

Record* allocateRecord(Heap& heap, const Shape& shape) {
  void* memory = heap.allocate(recordBytes(shape.cells));
  if (memory == nullptr) return nullptr;
  auto* record = new (memory) Record{{{1, shape.cells}, shape.cells, shape.isUnbounded ? 1U : 0U, 0}, &shape};
  std::fill_n(record->cells(), shape.cells, Cell{});
  return record;
}

Record* allocateClosure(Heap& heap, const ModuleTypes& types, std::uint32_t routine, Type type) {
  Record* closure = allocateRecord(heap, types.closureShape(routine, type));
  if (closure != nullptr) aimClosure(*closure, types, routine, type);
  return closure;
}

Result<> makeLiteral(Heap& heap, const Limits& limits, const ModuleTypes& types, const Literal& literal, Type type,
                     Cell* out) {
  std::fill_n(out, type.width(), Cell{});
  LiteralMaker maker(heap, limits, types);
  maker.make(literal, type, out);
  if (!maker.problem()) return {};
  release(heap, std::exchange(*out, {}), type);
  return Error{*maker.problem()};
}

} // namespace pxd::detail
