#include "state/read_values.hpp"

#include "values/maps.hpp"

#include <fmt/core.h>

namespace pxd::detail {

ValueReader::~ValueReader() {
  for (const Known& known : known_) release(heap_, known.value, known.type);
}

void ValueReader::require(bool holds, std::string_view complaint) const {
  if (!holds) in_.fail(fmt::format("{}; the save is damaged", complaint));
}

void ValueReader::need(const void* memory) const {
  if (memory == nullptr) in_.fail(heap_.explainFailure());
}

bool ValueReader::isSame(const Known& known, Type type) const {
  if (!known.type.needsTable() || !type.needsTable()) return known.type.erased() == type.erased();
  if (image_->types.holdsFunction(type) && known.image->moduleName != image_->moduleName) return false;
  // A call through a function value converts what passes, so versions whose structs differ may share one.
  if (type.kind() == TypeKind::function)
    return isAlike(known.image->module().types, known.type, image_->module().types, type);
  return known.image->types.isSame(known.type, image_->types, type);
}

template <class ReadNew> Cell ValueReader::readCounted(Type type, ReadNew readNew) {
  const auto tag = static_cast<std::size_t>(in_.number("a reference", known_.size() + newValue));
  if (tag == emptyValue) return {};
  if (tag == newValue) {
    const Cell value = readNew();
    return known_.emplace_back(Known{value, type, image_}).value;
  }
  require(isSame(known_[tag - firstReference], type), "a reference names a value of another type");
  return known_[tag - firstReference].value;
}

Cell ValueReader::readConstant(std::string_view text) {
  if (text.empty()) return {};
  const Cell string = readCounted(Type::string, [&] { return newString(text); });
  require(textOf(string) == text, "a constant is shared with another text");
  return string;
}

Cell ValueReader::newString(std::string_view text) {
  const std::optional<Cell> string = makeString(heap_, text);
  if (!string) in_.fail(heap_.explainFailure());
  return *string;
}

void ValueReader::read(Type type, Cell* out) {
  switch (type.info().storage) {
  case Storage::nothing: break;
  case Storage::int32: {
    const std::uint32_t code = in_.number32("an int");
    *out = {code >> 1 ^ (code % 2 != 0 ? UINT32_MAX : 0)};
    break;
  }
  case Storage::float64:
    for (std::uint32_t part = 0; part < type.width(); ++part) out[part] = {in_.fixed<std::uint64_t>("a float")};
    break;
  case Storage::engineHandle: {
    const Entity entity{in_.fixed<std::uint64_t>("an entity")};
    *out = {translate_ && entity.id != 0 ? translate_(entity).id : entity.id};
    break;
  }
  case Storage::instanceId: *out = {in_.number("a task", content_.capture.counters.lastId)}; break;
  case Storage::text:
    *out = readCounted(type, [&] {
      const std::string_view text = in_.text("a string");
      if (const auto problem = checkString(limits_, text.size())) in_.fail(*problem);
      return newString(text);
    });
    break;
  case Storage::items:
  case Storage::fields:
  case Storage::entries:
  case Storage::closure: *out = readCounted(type, [&] { return readContainer(type); }); break;
  }
}

void ValueReader::readInner(Type type, Cell* out) {
  read(type, out);
  retain(*out, type);
}

Cell ValueReader::readContainer(Type type) {
  // Under the levels that count as nesting lie only those of a type that does not hold itself.
  require(++depth_ <= maxNesting + 2 * maxTypeNesting, "a value has too many levels");
  Cell made{};
  try {
    if (type.isList()) readList(type, made);
    if (type.kind() == TypeKind::map) readMap(type, made);
    if (type.kind() == TypeKind::structure) readStruct(type, made);
    if (type.kind() == TypeKind::function) readFunction(type, made);
    weigh(made, type);
    if (const auto problem = checkContainer(limits_, made, type)) in_.fail(*problem);
  } catch (...) {
    release(heap_, made, type);
    throw;
  }
  --depth_;
  return made;
}

void ValueReader::readList(Type type, Cell& made) {
  const std::size_t size = in_.count("a list");
  const std::uint32_t stride = strideOf(type);
  require(size > 0, "an empty list is spelled out");
  if (const auto problem = checkList(limits_, size, 0, stride)) in_.fail(*problem);
  List* list = allocateList(heap_, static_cast<std::uint32_t>(size), stride);
  need(list);
  made = Cell::ofPointer(list);
  for (; list->size < size; ++list->size) readInner(type.element(), list->items() + std::size_t{list->size} * stride);
}

/// Two entities may have become one. The first of two equal keys then stays.
void ValueReader::readMap(Type type, Cell& made) {
  const std::size_t size = in_.count("a map");
  require(size > 0, "an empty map is spelled out");
  if (const auto problem = checkContainer(limits_, type, size, 0, 0)) in_.fail(*problem);
  const Type keyType = image_->module().types.keyOf(type);
  const Type valueType = image_->module().types.valueOf(type);
  for (std::size_t i = 0; i < size; ++i) {
    Cell key{};
    Cells value{};
    read(keyType, &key);
    read(valueType, value.data());
    if (findKey(made, key) != nullptr) {
      ++content_.droppedEntries;
      continue;
    }
    need(addEntry(heap_, made, image_->types.shapeOf(type), key, value.data()));
    retain(key, keyType);
    retain(value[0], valueType);
    // A key that the file gives once can stand for a great deal of hashing.
    if (const auto problem = checkContainer(limits_, made, type)) in_.fail(*problem);
  }
}

void ValueReader::readStruct(Type type, Cell& made) {
  Record* record = allocateRecord(heap_, image_->types.shapeOf(type));
  need(record);
  made = Cell::ofPointer(record);
  const std::vector<TypeMember>& fields = image_->module().types.membersOf(type);
  for (std::size_t i = 0; i < fields.size(); ++i)
    readInner(fields[i].type, record->cells() + record->shape->parts[i].cell);
}

void ValueReader::readFunction(Type type, Cell& made) {
  const Image& home = *pick(*versions_, "a function value's version");
  const Code& code = pick(home.routines, "a function value's function");
  const std::optional<Type> own = home.types.findAlike(image_->module().types, type);
  require(own && !code.isProgram && fitsFunctionType(home.module().types, *code.routine, *own),
          "a function value's function does not fit its type");
  Record* closure = allocateClosure(heap_, home.types, code.index, *own);
  need(closure);
  made = Cell::ofPointer(closure);
  const Image* holder = std::exchange(image_, &home);
  const std::span<const Parameter> captures = capturesOf(made);
  for (std::size_t i = 0; i < captures.size(); ++i)
    readInner(captures[i].type, closure->cells() + closure->shape->parts[i].cell);
  image_ = holder;
}

} // namespace pxd::detail
