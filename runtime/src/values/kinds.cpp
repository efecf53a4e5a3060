#include "values/kinds.hpp"

#include "values/maps.hpp"

#include <pxd/detail/arithmetic.hpp>

#include <algorithm>
#include <charconv>

namespace pxd::detail {
namespace {

char* writeWord(char* out, std::string_view text) { return out + text.copy(out, text.size()); }

class TextWriter {
public:
  TextWriter(std::string& text, const ModuleTypes& types, std::size_t limit)
      : text_(text), types_(types), limit_(limit) {}

  std::uint64_t floats() const { return floats_; }

  /// An enum is shown by name only inside a struct or a map. Elsewhere, the compiler sees to that.
  void write(const Cell* value, Type type, bool namesEnums) {
    if (isFull()) return;
    switch (type.kind()) {
    case TypeKind::enumeration:
      if (const TypeMember* member = namesEnums ? types_.findMember(type, value->asInt()) : nullptr)
        return append(member->name);
      [[fallthrough]];
    case TypeKind::none:
    case TypeKind::integer:
    case TypeKind::boolean:
    case TypeKind::real:
    case TypeKind::entity:
    case TypeKind::task: writeOnePlain(*value, type); break;
    case TypeKind::string: append(textOf(*value)); break;
    case TypeKind::vector2:
    case TypeKind::vector3:
      writeRow("(", type.width(), ")", [&](std::size_t i) { writeOnePlain(value[i], Type::real); });
      break;
    case TypeKind::list: writeList(*value, type, namesEnums); break;
    case TypeKind::structure: writeStruct(*value, type); break;
    case TypeKind::map: writeMap(*value, type); break;
    case TypeKind::function:
      append(value->bits == 0 ? std::string_view("none") : calleeOf(*value).routine->name);
      break;
    }
  }

private:
  bool isFull() const { return text_.size() > limit_; }
  void append(std::string_view part) { text_ += part.substr(0, limit_ + 1); }

  template <class WritePart>
  void writeRow(std::string_view open, std::size_t count, std::string_view close, WritePart writePart) {
    text_ += open;
    for (std::size_t i = 0; i < count; ++i) {
      if (isFull()) return;
      if (i > 0) (text_ += ',') += ' ';
      writePart(i);
    }
    text_ += close;
  }

  PXD_NOINLINE void writeOnePlain(Cell cell, Type type) {
    std::array<char, longestNumber> plain{};
    text_.append(plain.data(), writePlain(plain.data(), cell, type));
    if (type == Type::real) ++floats_;
  }

  /// Gathers many items before it appends them, which is several times as quick.
  PXD_NOINLINE void writePlainItems(Cell list, Type element) {
    std::array<char, 512> buffer; // NOLINT(cppcoreguidelines-pro-type-member-init): only what is written is read
    char* out = writeWord(buffer.data(), "[");
    const auto gathered = [&] { return static_cast<std::size_t>(out - buffer.data()); };
    const std::span<const Cell> items = itemsOf(list);
    std::size_t shown = 0;
    for (; shown < items.size() && text_.size() + gathered() <= limit_; ++shown) {
      if (gathered() + 2 * longestNumber > buffer.size()) {
        text_.append(buffer.data(), gathered());
        out = buffer.data();
      }
      out = writePlain(shown > 0 ? writeWord(out, ", ") : out, items[shown], element);
    }
    if (element == Type::real) floats_ += shown;
    if (shown == items.size()) out = writeWord(out, "]");
    text_.append(buffer.data(), gathered());
  }

  void writeList(Cell list, Type type, bool namesEnums) {
    const Type element = type.element();
    if (!element.isCounted() && !element.isVector() && (!namesEnums || element.kind() != TypeKind::enumeration))
      return writePlainItems(list, element);
    writeRow("[", sizeOf(list), "]",
             [&](std::size_t i) { write(list.as<List>()->items() + i * element.width(), element, namesEnums); });
  }

  void writeStruct(Cell record, Type type) {
    const TypeEntry& entry = *types_.table().entryOf(type);
    append(std::string_view(entry.name).substr(entry.name.rfind('.') + 1));
    writeRow("(", record.bits == 0 ? 0 : entry.members.size(), ")", [&](std::size_t i) {
      append(entry.members[i].name);
      text_ += ": ";
      write(record.as<Record>()->cells() + record.as<Record>()->shape->parts[i].cell, entry.members[i].type, true);
    });
  }

  void writeMap(Cell map, Type type) {
    std::uint32_t position = 0;
    writeRow("{", sizeOf(map), "}", [&](std::size_t /*key*/) {
      const Cell* entry = entryAt(*map.as<Map>(), ++position);
      while (entry->bits == 0) entry = entryAt(*map.as<Map>(), ++position);
      write(entry + 1, types_.table().keyOf(type), true);
      text_ += ": ";
      write(entry + 2, types_.table().valueOf(type), true);
    });
  }

  std::string& text_;
  const ModuleTypes& types_;
  std::size_t limit_;
  std::uint64_t floats_ = 0;
};

bool areListsEqual(Cell left, Cell right, Type type) {
  const std::span<Cell> one = itemsOf(left, strideOf(type));
  const std::span<Cell> other = itemsOf(right, strideOf(type));
  const Type element = type.element().isVector() ? Type::real : type.element();
  return std::equal(one.begin(), one.end(), other.begin(), other.end(),
                    [&](const Cell& a, const Cell& b) { return equal(&a, &b, element); });
}

bool areRecordsEqual(Cell left, Cell right, Type type) {
  if (sizeOf(left) == 0 || sizeOf(right) == 0) return sizeOf(left) == sizeOf(right);
  Record& one = *left.as<Record>();
  Record& other = *right.as<Record>();
  if (one.shape != other.shape || (type.kind() == TypeKind::function && &calleeOf(left) != &calleeOf(right)))
    return false;
  for (const Shape::Part part : one.shape->parts) {
    if (!equal(one.cells() + part.cell, other.cells() + part.cell, part.type)) return false;
  }
  return true;
}

bool areMapsEqual(Cell left, Cell right) {
  bool isEqual = sizeOf(left) == sizeOf(right);
  if (!isEqual || sizeOf(left) == 0) return isEqual;
  const Shape& shape = *left.as<Map>()->shape;
  forEachEntry(left, [&](const Cell* entry) {
    if (!isEqual) return;
    const Cell* partner =
        probe(*right.as<Map>(), entry[0].bits, [&](Cell key) { return equal(key, entry[1], shape.parts[0].type); });
    isEqual = partner != nullptr && equal(entry + 2, partner + 2, shape.parts[1].type);
  });
  return isEqual;
}

} // namespace

bool equal(const Cell* left, const Cell* right, Type type) {
  switch (type.info().storage) {
  case Storage::nothing:
  case Storage::int32:
  case Storage::engineHandle:
  case Storage::instanceId: break;
  case Storage::float64:
    return std::equal(left, left + type.width(), right, [](Cell a, Cell b) { return a.asFloat() == b.asFloat(); });
  case Storage::text: return left->bits == right->bits || textOf(*left) == textOf(*right);
  case Storage::items: return areListsEqual(*left, *right, type);
  case Storage::fields:
  case Storage::closure: return areRecordsEqual(*left, *right, type);
  case Storage::entries: return areMapsEqual(*left, *right);
  }
  return left->bits == right->bits;
}

char* writePlain(char* out, Cell cell, Type type) {
  char* const end = out + longestNumber;
  switch (type.kind()) {
  case TypeKind::integer:
  case TypeKind::enumeration: return std::to_chars(out, end, cell.asInt()).ptr;
  case TypeKind::boolean: return writeWord(out, cell.bits != 0 ? "true" : "false");
  case TypeKind::real: return writeFloat(out, cell.asFloat());
  case TypeKind::entity:
  case TypeKind::task: return std::to_chars(writeWord(writeWord(out, type.info().keyword), " "), end, cell.bits).ptr;
  case TypeKind::vector2:
  case TypeKind::vector3:
  case TypeKind::structure:
  case TypeKind::map:
  case TypeKind::function:
  case TypeKind::none:
  case TypeKind::string:
  case TypeKind::list: break;
  }
  return out;
}

std::uint64_t appendText(std::string& text, const Cell* value, Type type, const ModuleTypes& types, std::size_t limit) {
  TextWriter writer(text, types, limit);
  writer.write(value, type, false);
  return writer.floats();
}

} // namespace pxd::detail
