#include "reload/converter.hpp"

#include "reload/misfits.hpp"
#include "support/short_name.hpp"
#include "values/maps.hpp"

namespace pxd::detail {
namespace {

/// Each member in doubt gets a note, but a list of a million strange numbers gets only so many.
constexpr std::size_t mostStrangers = 16;

/// Whether two conversions of one value give the same, even if different `Conversions` have found them.
bool giveTheSame(const Conversion& a, const Conversion& b) {
  if (a.to != b.to) return false;
  if (a.reshaping != nullptr && b.reshaping != nullptr)
    return a.reshaping == b.reshaping ||
           (a.reshaping->from.entry == b.reshaping->from.entry && a.reshaping->to.entry == b.reshaping->to.entry &&
            a.reshaping->isForOldCode == b.reshaping->isForOldCode);
  if (a.renumbering == nullptr || b.renumbering == nullptr) return a.renumbering == b.renumbering;
  return a.renumbering->from == b.renumbering->from && a.renumbering->to == b.renumbering->to;
}

} // namespace

bool Converter::Misfit::operator<(const Misfit& other) const {
  const auto keyOf = [](const Misfit& each) {
    return std::tuple(Cell::ofPointer(each.conversion.reshaping).bits,
                      Cell::ofPointer(each.conversion.renumbering).bits, each.conversion.from.id(),
                      each.conversion.to.id(), each.bits);
  };
  return keyOf(*this) < keyOf(other);
}

Converter::~Converter() {
  for (const auto& [original, converted] : shared_) {
    release(heap_, {original}, converted.conversion.from);
    release(heap_, converted.container, converted.conversion.to);
  }
}

std::optional<Cell> Converter::convert(Cell value, const Conversion& conversion, const ModuleTypes& target,
                                       std::string_view subject) {
  if (conversion.keepsBits()) return retain(value, conversion.to);
  target_ = &target;
  Misfits misfits;
  Cell result{};
  if (!convertAny(&value, conversion, misfits, &result)) {
    release(heap_, result, conversion.to);
    problem_ = "'" + shortName(subject) + "' cannot be converted: " + problem_;
    return std::nullopt;
  }
  for (const Misfit& misfit : misfits) {
    if (misfit.conversion.reshaping == nullptr) {
      notes_.insert(explainNumber({misfit.bits}, misfit.conversion, subject));
    } else if (misfit.bits != 0) {
      notes_.insert(explainMergedKeys(subject));
    } else {
      explainLosses(*misfit.conversion.reshaping, subject, notes_);
    }
  }
  return result;
}

bool Converter::convertAny(const Cell* value, const Conversion& conversion, Misfits& misfits, Cell* out) {
  if (conversion.keepsBits() || conversion.from.kind() == TypeKind::function) {
    share(value, conversion.to, out);
    return true;
  }
  if (conversion.from.isContainer()) {
    if (conversion.from.kind() == TypeKind::structure ? value->bits == 0 : sizeOf(*value) == 0) return true;
    return value->as<Counted>()->references > 1 ? convertShared(*value, conversion, misfits, *out)
                                                : convertContainer(*value, conversion, misfits, *out);
  }
  const Scalar scalar = convertScalar(*value, conversion);
  if (!scalar.fits && (scalar.isMember || misfits.size() < mostStrangers)) misfits.insert({conversion, value->bits});
  *out = scalar.cell;
  return true;
}

bool Converter::convertShared(Cell value, const Conversion& conversion, Misfits& misfits, Cell& out) {
  auto [known, end] = shared_.equal_range(value.bits);
  while (known != end && !giveTheSame(known->second.conversion, conversion)) ++known;
  if (known == end) {
    Misfits own;
    if (!convertContainer(value, conversion, own, out)) return false;
    known = shared_.emplace(retain(value).bits, Converted{conversion, out, std::move(own)});
  }
  misfits.insert(known->second.misfits.begin(), known->second.misfits.end());
  out = retain(known->second.container);
  return true;
}

bool Converter::convertContainer(Cell value, const Conversion& conversion, Misfits& misfits, Cell& out) {
  if (conversion.from.isList()) return convertList(value, conversion, misfits, out);
  if (!conversion.reshaping->dropped.empty() || !conversion.reshaping->unnamed.empty()) misfits.insert({conversion});
  return conversion.from.kind() == TypeKind::map ? convertMap(value, conversion, misfits, out)
                                                 : convertStruct(value, conversion, misfits, out);
}

template <class Work> bool Converter::allocate(std::uint64_t replacedBytes, bool grows, Work work) {
  const std::uint64_t allowance = heap_.allowance();
  if (replacesOriginals_ && grows) heap_.allow(replacedBytes);
  const void* block = replacesOriginals_ && !grows ? heap_.allowAllOf(work) : work();
  allowedBytes_ += heap_.allowance() - allowance;
  if (block == nullptr) problem_ = heap_.explainFailure();
  return block != nullptr;
}

bool Converter::isWithinLimits(Cell container, Type type) {
  const std::optional<std::string> problem = checkContainer(limits_, container, type);
  if (problem) problem_ = *problem;
  return !problem;
}

bool Converter::convertList(Cell list, const Conversion& conversion, Misfits& misfits, Cell& out) {
  List* made = nullptr;
  if (!allocate(0, false, [&] { return made = allocateList(heap_, sizeOf(list)); })) return false;
  out = Cell::ofPointer(made);
  const Conversion ofItems = conversion.ofItems(1);
  for (const Cell& item : itemsOf(list)) {
    Cell& converted = made->items()[made->size++] = {};
    if (!convertAny(&item, ofItems, misfits, &converted)) return false;
    noteInner(*made, converted, ofItems.to);
    if (ofItems.reshaping != nullptr && !isWithinLimits(out, conversion.to)) return false;
  }
  return true;
}

bool Converter::giveFirstValue(const TypeMember& field, Cell* out) {
  const Result<> made = makeLiteral(heap_, limits_, *target_, field.first, field.type, out);
  if (!made) problem_ = made.error().message;
  return static_cast<bool>(made);
}

bool Converter::convertStruct(Cell record, const Conversion& conversion, Misfits& misfits, Cell& out) {
  Record& old = *record.as<Record>();
  const Shape& shape = target_->shapeOf(conversion.to);
  Record* made = nullptr;
  if (!allocate(recordBytes(old.size), shape.cells > old.size, [&] { return made = allocateRecord(heap_, shape); }))
    return false;
  out = Cell::ofPointer(made);
  const Reshaping& reshaping = *conversion.reshaping;
  for (std::size_t i = 0; i < reshaping.parts.size(); ++i) {
    const Reshaping::Part& part = reshaping.parts[i];
    Cell* field = made->cells() + shape.parts[i].cell;
    const bool isFilled =
        part.source ? convertAny(old.cells() + old.shape->parts[*part.source].cell, part.conversion, misfits, field)
                    : giveFirstValue(reshaping.to.entry->members[i], field);
    if (!isFilled) return false;
    noteInner(*made, *field, part.conversion.to);
  }
  return isWithinLimits(out, conversion.to);
}

bool Converter::convertMap(Cell map, const Conversion& conversion, Misfits& misfits, Cell& out) {
  const Conversion& ofKeys = conversion.reshaping->parts[0].conversion;
  const Conversion& ofValues = conversion.reshaping->parts[1].conversion;
  const Shape& shape = target_->shapeOf(conversion.to);
  bool isWhole = true;
  forEachEntry(map, [&](const Cell* entry) {
    if (!isWhole) return;
    Cell key{};
    Cells value{};
    isWhole = convertAny(entry + 1, ofKeys, misfits, &key) && convertAny(entry + 2, ofValues, misfits, value.data());
    if (isWhole && findKey(out, key) != nullptr) {
      misfits.insert({conversion, 1});
    } else if (isWhole &&
               (isWhole = allocate(0, false, [&] { return addEntry(heap_, out, shape, key, value.data()); }))) {
      isWhole = isWithinLimits(out, conversion.to);
      return;
    }
    release(heap_, key, ofKeys.to);
    release(heap_, value[0], ofValues.to);
  });
  return isWhole;
}

} // namespace pxd::detail
