#include "interpret/place.hpp"

#include "interpret/compounds.hpp"
#include "interpret/lists.hpp"
#include "interpret/strings.hpp"
#include "interpret/vectors.hpp"

namespace pxd::detail {
namespace {

Cells combineValues(Turn& turn, Opcode opcode, const Cell* left, const Cell* right, Type type) {
  if (type.isList()) return {joinLists(turn, *left, *right, type)};
  if (type == Type::string) {
    const std::array cells{*left, *right};
    static constexpr std::array parts{TextPart{TextPart::owned, 0}, TextPart{TextPart::owned, 1}};
    return {concatenate(turn, cells.data(), parts)};
  }
  if (type.info().storage == Storage::float64) return combineFloats(opcode, left, right, type.width());
  if (dividesInts(opcode) && right->bits == 0) {
    turn.fail("division by zero");
    return {};
  }
  return {Cell::ofInt(computeInt(opcode, left->asInt(), right->asInt()))};
}

/// For a container in which a value of the nesting `was` has given way to one of the nesting `now`.
void renest(Turn& turn, Cell container, Type type, std::uint32_t was, std::uint32_t now) {
  std::uint32_t& nesting = container.as<Container>()->nesting;
  if (now != 0 && now + 1 >= nesting) {
    nesting = now + 1;
  } else if (was != 0 && was + 1 == nesting) {
    std::uint32_t deepest = 0;
    std::uint64_t seen = 0;
    anyInner(container, type, [&](const Cell* value, Type inner) {
      ++seen;
      deepest = std::max(deepest, nestingOf(*value, inner));
      return deepest == was;
    });
    nesting = deepest != 0 ? deepest + 1 : ownNestingOf(container, type);
    turn.toll += tolls::measuring(seen);
    turn.chargeBeyondFree(seen * sizeof(Cell));
  }
}

} // namespace

void Place::enter(Cell* inner, Type type) {
  if (inner != nullptr) outer_[depth_++] = {*cell_, type_.id()};
  cell_ = inner;
  type_ = type;
}

Place& Place::toItem(std::int32_t index) {
  List* list = cell_ != nullptr && checkIndex(turn_, *cell_, index) ? makeWritable(turn_, *cell_, type_, 0) : nullptr;
  enter(list != nullptr ? list->items() + static_cast<std::size_t>(index) * strideOf(type_) : nullptr, type_.element());
  return *this;
}

Place& Place::toField(std::uint32_t cell, Type type) {
  if (cell_ != nullptr && type_.isVector()) {
    cell_ += cell;
    type_ = type;
  } else {
    const bool isThere = cell_ != nullptr && checkNotBlank(turn_, *cell_) && makeUnshared(turn_, *cell_, type_);
    enter(isThere ? cell_->as<Record>()->cells() + cell : nullptr, type);
  }
  return *this;
}

Place& Place::toKey(Cell key, const ModuleTypes& types) {
  Cell* entry = nullptr;
  if (cell_ != nullptr && makeUnshared(turn_, *cell_, type_)) {
    chargeKey(turn_, key, types.table().keyOf(type_));
    entry = findKey(*cell_, key);
    if (entry == nullptr) entry = addKey(key, types);
  }
  enter(entry != nullptr ? entry + 2 : nullptr, types.table().valueOf(type_));
  return *this;
}

Cell* Place::addKey(Cell key, const ModuleTypes& types) {
  const Type keyType = types.table().keyOf(type_);
  const Type valueType = types.table().valueOf(type_);
  const Shape& shape = types.shapeOf(type_);
  const Cells first{valueType.kind() == TypeKind::structure ? firstStruct(turn_, types, valueType) : Cell{}};
  const Size before = size();
  const std::uint64_t moreBytes = mapBytes(1, shape.cells) - (before.weight == 0 ? 0 : sizeof(Map)) +
                                  weightOf(key, keyType) + weightOf(first[0], valueType);
  const bool fits = !turn_.aborted && allowsOneMore(moreBytes, nestingOf(first[0], valueType));
  Cell* entry = fits ? addEntry(turn_.heap, *cell_, shape, key, first.data()) : nullptr;
  if (entry == nullptr) {
    if (fits) turn_.failOutOfMemory();
    release(turn_, first[0], valueType);
    return nullptr;
  }
  retain(key, keyType);
  turn_.toll += tolls::mapKey;
  reweighHolders(before);
  if (added_.map == nullptr) added_ = {cell_, key, type_, depth_};
  return entry;
}

void Place::takeBackKey() {
  cell_ = added_.map;
  type_ = added_.type;
  depth_ = added_.depth;
  removeKey(added_.key);
}

/// Whether the variable as a whole may grow by so much, and the place hold a value of that nesting.
bool Place::allows(std::uint64_t moreBytes, std::uint32_t nesting) {
  if (depth_ == 0) return true;
  const Type type = Type::fromId(outer_[0].typeId);
  const Cell whole = outer_[0].container;
  return isWithinLimits(turn_, type, sizeOf(whole), weightOf(whole, type) + moreBytes,
                        nesting == 0 ? 0 : nesting + static_cast<std::uint32_t>(depth_));
}

/// Whether the list or the map at the place may gain an item.
bool Place::allowsOneMore(std::uint64_t moreBytes, std::uint32_t innerNesting) {
  const std::uint32_t nesting = innerNesting == 0 ? 0 : innerNesting + 1;
  return isWithinLimits(turn_, type_, std::uint64_t{sizeOf(*cell_)} + 1, weightOf(*cell_, type_) + moreBytes,
                        nesting) &&
         allows(moreBytes, nesting);
}

/// Tells the containers on the way that the place's value has changed.
void Place::reweighHolders(Size before) {
  const Size after = size();
  for (std::size_t level = 0; level < depth_; ++level)
    outer_[level].container.as<Container>()->innerBytes += after.weight - before.weight;
  std::uint32_t was = before.nesting;
  std::uint32_t now = after.nesting;
  for (std::size_t level = depth_; level-- > 0 && was != now;) {
    const Outer outer = outer_[level];
    const std::uint32_t old = outer.container.as<Container>()->nesting;
    renest(turn_, outer.container, Type::fromId(outer.typeId), was, now);
    was = old;
    now = outer.container.as<Container>()->nesting;
  }
}

void Place::set(const Cell* value) {
  if (!type_.isCounted()) {
    if (cell_ != nullptr) copyCells(value, type_.width(), cell_);
    return;
  }
  Cell dropped = *value;
  if (cell_ != nullptr) {
    const Size before = size();
    const Size after{weightOf(dropped, type_), nestingOf(dropped, type_)};
    const bool isNoLarger = after.weight <= before.weight && after.nesting <= before.nesting;
    if (isNoLarger || allows(after.weight - before.weight, after.nesting)) {
      std::swap(*cell_, dropped);
      reweighHolders(before);
    }
  }
  turn_.payForRelease(release(turn_.heap, dropped, type_));
}

Cells Place::update(Opcode combine, const Cell* value) {
  Cells before{};
  if (cell_ == nullptr) {
    release(turn_, *value, type_);
    return before;
  }
  retain(*cell_, type_);
  const Cells combined = combineValues(turn_, combine, cell_, value, type_);
  if (turn_.aborted) return combined;
  share(cell_, type_, before.data());
  set(combined.data());
  return before;
}

void Place::insert(std::optional<std::int32_t> index, const Cell* item) {
  const Type element = type_.element();
  const std::uint32_t stride = element.width();
  const auto prepare = [&]() -> List* {
    const std::uint32_t count = sizeOf(*cell_);
    if (index && static_cast<std::uint32_t>(*index) > count) {
      failIndex(turn_, *index, count);
      return nullptr;
    }
    const std::uint64_t moreBytes = weightOf(*item, element) + listBytes(stride) - (count == 0 ? 0 : sizeof(List));
    return allowsOneMore(moreBytes, nestingOf(*item, element)) ? makeWritable(turn_, *cell_, type_, 1) : nullptr;
  };
  List* list = cell_ == nullptr ? nullptr : prepare();
  if (list == nullptr) {
    release(turn_, *item, element);
    return;
  }
  const Size before = size();
  Cell* end = list->items() + std::size_t{list->size++} * stride;
  Cell* at = index ? list->items() + static_cast<std::size_t>(*index) * stride : end;
  turn_.chargeBytes(static_cast<std::uint64_t>(end - at) * sizeof(Cell));
  std::copy_backward(at, end, end + stride);
  copyCells(item, stride, at);
  noteInner(*list, *item, element);
  reweighHolders(before);
}

Cells Place::remove(std::optional<std::int32_t> index) {
  Cells item{};
  if (cell_ == nullptr) return item;
  if (!index && sizeOf(*cell_) == 0) {
    turn_.fail("cannot pop from an empty list");
    return item;
  }
  List* list = !index || checkIndex(turn_, *cell_, *index) ? makeWritable(turn_, *cell_, type_, 0) : nullptr;
  if (list == nullptr) return item;
  const Type element = type_.element();
  const std::uint32_t stride = element.width();
  const Size before = size();
  Cell* last = list->items() + std::size_t{--list->size} * stride;
  Cell* at = index ? list->items() + static_cast<std::size_t>(*index) * stride : last;
  copyCells(at, stride, item.data());
  turn_.chargeBytes(static_cast<std::uint64_t>(last - at) * sizeof(Cell));
  std::copy(at + stride, last + stride, at);
  list->innerBytes -= weightOf(item[0], element);
  renest(turn_, *cell_, type_, nestingOf(item[0], element), 0);
  reweighHolders(before);
  giveRoomBack(turn_.heap, *cell_, type_);
  return item;
}

bool Place::removeKey(Cell key) {
  if (cell_ == nullptr || sizeOf(*cell_) == 0) return false;
  const Shape& shape = *cell_->as<Map>()->shape;
  chargeKey(turn_, key, shape.parts[0].type);
  Cell* entry = findKey(*cell_, key);
  if (entry != nullptr && cell_->as<Map>()->references > 1)
    entry = makeUnshared(turn_, *cell_, type_) ? findKey(*cell_, key) : nullptr;
  if (entry == nullptr) return false;
  const Size before = size();
  const Cell ownKey = entry[1];
  const Cell value = entry[2];
  removeEntry(turn_.heap, *cell_, entry);
  renest(turn_, *cell_, type_, nestingOf(value, shape.parts[1].type), 0);
  reweighHolders(before);
  turn_.payForRelease(tolls::mapKey + release(turn_.heap, ownKey, shape.parts[0].type) +
                      release(turn_.heap, value, shape.parts[1].type));
  return true;
}

Cell Place::ownList() {
  return cell_ == nullptr || sizeOf(*cell_) == 0 ? Cell{} : Cell::ofPointer(makeWritable(turn_, *cell_, type_, 0));
}

} // namespace pxd::detail
