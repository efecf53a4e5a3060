#include "interpret/text_library.hpp"

#include "values/characters.hpp"
#include "values/letters.hpp"

#include <pxd/detail/format_spec.hpp>
#include <pxd/detail/text.hpp>

#include <cmath>

namespace pxd::detail {
namespace {

constexpr Type listOfStrings(Type::string, 1);

/// Calls `visit(piece)` for the parts between the separators or, if that is empty, for each character. A search goes
/// over no more bytes than it leaves behind, so all of them together are linear.
template <class Visit> void forEachPiece(std::string_view text, std::string_view separator, Visit visit) {
  if (separator.empty()) {
    while (!text.empty()) {
      const std::string_view character = firstCharacter(text);
      visit(character);
      text.remove_prefix(character.size());
    }
    return;
  }
  while (separator.size() <= text.size()) {
    const std::size_t found = search(text, separator);
    if (found == std::string_view::npos) break;
    visit(text.substr(0, found));
    text.remove_prefix(found + separator.size());
  }
  visit(text);
}

/// The text is gone through twice: to measure the result, and to fill it.
void payForPieces(Turn& turn, std::string_view text) {
  turn.chargeBeyondFree(text.size());
  turn.toll += tolls::cutting(text.size());
}

Cell changeCase(Turn& turn, Cell text, LetterCase wanted) {
  turn.toll += tolls::reading(sizeOf(text));
  Counted* changed = beginString(turn, sizeInCase(textOf(text), wanted));
  if (changed != nullptr) writeInCase(textOf(text), wanted, bytesOf(changed));
  return Cell::ofPointer(changed);
}

/// Rounding to a given number of digits needs long numbers, which grow with the float's exponent.
std::uint64_t tollForDigits(const FormatSpec& spec, double value) {
  if (!std::isfinite(value) || value == 0 || (spec.letter == 0 && !spec.precision)) return tolls::floatAsText;
  const int exponent = std::ilogb(value);
  const bool showsWholePart = spec.letter == 'f' || spec.letter == '%';
  const std::uint64_t wholeDigits = showsWholePart && exponent > 0 ? static_cast<std::uint64_t>(exponent) / 3 : 0;
  return tolls::roundedFloat(spec.precision.value_or(6) + wholeDigits, static_cast<std::uint64_t>(std::abs(exponent)));
}

} // namespace

std::int32_t compareText(Turn& turn, Cell a, Cell b) {
  turn.chargeBytes(std::min(sizeOf(a), sizeOf(b)));
  const int order = textOf(a).compare(textOf(b));
  return order < 0 ? -1 : order > 0 ? 1 : 0;
}

bool startsWithText(Turn& turn, Cell a, Cell b) {
  turn.chargeBytes(std::min(sizeOf(a), sizeOf(b)));
  return textOf(a).starts_with(textOf(b));
}

bool endsWithText(Turn& turn, Cell a, Cell b) {
  turn.chargeBytes(std::min(sizeOf(a), sizeOf(b)));
  return textOf(a).ends_with(textOf(b));
}

Cell trimText(Turn& turn, Cell text) {
  const std::string_view kept = withoutOuterSpace(textOf(text));
  const std::size_t dropped = sizeOf(text) - kept.size();
  if (dropped == 0) return retain(text);
  turn.chargeBeyondFree(dropped);
  turn.toll += tolls::reading(dropped);
  return newString(turn, kept);
}

Cell upperText(Turn& turn, Cell text) { return changeCase(turn, text, LetterCase::upper); }
Cell lowerText(Turn& turn, Cell text) { return changeCase(turn, text, LetterCase::lower); }

Cell replaceText(Turn& turn, Cell text, Cell what, Cell with) {
  if (sizeOf(what) == 0) return retain(text);
  payForPieces(turn, textOf(text));
  std::uint64_t pieces = 0;
  forEachPiece(textOf(text), textOf(what), [&](std::string_view /*piece*/) { ++pieces; });
  const std::uint64_t matches = pieces - 1;
  if (matches == 0) return retain(text);
  Counted* replaced = beginString(turn, sizeOf(text) - matches * sizeOf(what) + matches * sizeOf(with));
  if (replaced == nullptr) return {};
  char* out = bytesOf(replaced);
  forEachPiece(textOf(text), textOf(what), [&](std::string_view piece) {
    out += piece.copy(out, piece.size());
    if (--pieces > 0) out += textOf(with).copy(out, sizeOf(with));
  });
  return Cell::ofPointer(replaced);
}

Cell splitText(Turn& turn, Cell text, Cell separator) {
  payForPieces(turn, textOf(text));
  std::uint64_t pieces = 0;
  std::uint64_t innerBytes = 0;
  forEachPiece(textOf(text), textOf(separator), [&](std::string_view piece) {
    ++pieces;
    if (!piece.empty()) innerBytes += stringBytes(piece.size());
  });
  if (pieces == 0) return {};
  if (const auto problem = checkList(turn.limits, pieces, innerBytes)) {
    turn.fail(*problem);
    return {};
  }
  turn.chargeCopy(pieces * sizeof(Cell) + innerBytes);
  turn.toll += tolls::piece * pieces;
  List* list = allocateList(turn.heap, static_cast<std::uint32_t>(pieces));
  if (list != nullptr) {
    list->innerBytes = innerBytes;
    bool hasMemory = true;
    forEachPiece(textOf(text), textOf(separator), [&](std::string_view piece) {
      const std::optional<Cell> item = hasMemory ? makeString(turn.heap, piece) : std::nullopt;
      hasMemory = item.has_value();
      if (hasMemory) list->items()[list->size++] = *item;
    });
    if (hasMemory) return Cell::ofPointer(list);
  }
  turn.failOutOfMemory();
  release(turn, Cell::ofPointer(list), listOfStrings);
  return {};
}

Cell joinText(Turn& turn, Cell list, Cell separator) {
  const std::span<const Cell> items = itemsOf(list);
  if (items.empty()) return {};
  turn.chargeBytes(items.size() * sizeof(Cell));
  turn.toll += tolls::sharing(items.size());
  std::uint64_t size = std::uint64_t{sizeOf(separator)} * (items.size() - 1);
  for (const Cell item : items) size += sizeOf(item);
  Counted* joined = beginString(turn, size);
  if (joined == nullptr) return {};
  char* out = bytesOf(joined);
  for (const Cell& item : items) {
    if (&item != items.data()) out += textOf(separator).copy(out, sizeOf(separator));
    out += textOf(item).copy(out, sizeOf(item));
  }
  return Cell::ofPointer(joined);
}

Cell formatValue(Turn& turn, std::string_view spec, Cell value, Type type) {
  const FormatSpec format = *parseFormatSpec(spec, type.erased());
  turn.toll += tolls::format + tolls::reading(format.width);
  if (type == Type::string) {
    // A character can have any number of bytes, if they are not UTF-8.
    if (format.precision) turn.toll += tolls::reading(sizeOf(value));
    return newString(turn, formatString(format, textOf(value)));
  }
  if (type == Type::real) {
    turn.toll += tollForDigits(format, value.asFloat());
    return newString(turn, formatFloat(format, value.asFloat()));
  }
  if (format.letter == 'f' || format.letter == 'e' || format.letter == '%')
    turn.toll += tollForDigits(format, value.asInt());
  return newString(turn, formatInt(format, value.asInt()));
}

} // namespace pxd::detail
