#include "interpret/strings.hpp"

#include "values/characters.hpp"

#include <pxd/detail/arithmetic.hpp>

#include <charconv>

namespace pxd::detail {
namespace {

bool isNumber(const TextPart& part) { return part.kind <= TextPart::real; }
std::string_view stringPart(const TextPart& part, const Cell* window) {
  return textOf(part.kind == TextPart::constant ? part.string : window[part.cell]);
}

/// `out` has room for `longestNumber` bytes. Gives the end of what was written.
char* writeNumber(Turn& turn, char* out, const TextPart& part, const Cell* window) {
  if (part.kind == TextPart::integer) return std::to_chars(out, out + longestNumber, window[part.cell].asInt()).ptr;
  turn.toll += tolls::floatAsText;
  return writeFloat(out, window[part.cell].asFloat());
}

/// Measures first, so that nothing is built that the limits would refuse.
PXD_NOINLINE Cell concatenateLong(Turn& turn, const Cell* window, std::span<const TextPart> parts) {
  std::array<char, longestNumber> digits{};
  const auto textOfPart = [&](const TextPart& part) {
    if (!isNumber(part)) return stringPart(part, window);
    return std::string_view(digits.data(),
                            static_cast<std::size_t>(writeNumber(turn, digits.data(), part, window) - digits.data()));
  };
  std::uint64_t size = 0;
  for (const TextPart& part : parts) size += textOfPart(part).size();
  Counted* string = beginString(turn, size);
  if (string == nullptr) return {};
  char* out = bytesOf(string);
  for (const TextPart& part : parts) out += textOfPart(part).copy(out, std::string_view::npos);
  return Cell::ofPointer(string);
}

Cell join(Turn& turn, const Cell* window, std::span<const TextPart> parts) {
  std::array<char, 256> buffer; // NOLINT(cppcoreguidelines-pro-type-member-init): only what is written is read
  char* out = buffer.data();
  for (const TextPart& part : parts) {
    const std::string_view text = isNumber(part) ? std::string_view() : stringPart(part, window);
    if (text.size() + longestNumber > static_cast<std::size_t>(buffer.data() + buffer.size() - out)) {
      return concatenateLong(turn, window, parts);
    }
    out = isNumber(part) ? writeNumber(turn, out, part, window) : out + text.copy(out, text.size());
  }
  return newString(turn, {buffer.data(), static_cast<std::size_t>(out - buffer.data())});
}

} // namespace

Cell concatenate(Turn& turn, const Cell* window, std::span<const TextPart> parts) {
  const Cell result = join(turn, window, parts);
  for (const TextPart& part : parts) {
    if (part.kind == TextPart::owned) releaseString(turn.heap, window[part.cell]);
  }
  return result;
}

Cell showAsText(Turn& turn, const Cell* value, Type type, const ModuleTypes& types) {
  if (!type.isCounted() && !type.isVector()) {
    std::array<char, longestNumber> text{};
    if (type == Type::real) turn.toll += tolls::floatAsText;
    return newString(turn,
                     {text.data(), static_cast<std::size_t>(writePlain(text.data(), *value, type) - text.data())});
  }
  const std::uint64_t weight = weightOf(*value, type);
  turn.chargeBytes(weight);
  if (type == Type::string) return newString(turn, textOf(*value));
  std::string text;
  const std::uint64_t floats = appendText(text, value, type, types, turn.limits.stringLength);
  turn.toll += tolls::showingList(text.size()) + tolls::floatAsText * floats;
  return newString(turn, text);
}

std::int32_t parseAsInt(Turn& turn, std::string_view text) {
  turn.chargeBeyondFree(text.size());
  turn.toll += tolls::parsingInt(text.size());
  return stringToInt(text);
}

double parseAsFloat(Turn& turn, std::string_view text) {
  turn.chargeBeyondFree(text.size());
  turn.toll += tolls::textAsFloat + tolls::parsingFloat(text.size());
  return stringToFloat(text);
}

std::int32_t lengthOfText(Turn& turn, std::string_view text) {
  turn.chargeBeyondFree(text.size());
  turn.toll += tolls::counting(text.size());
  return static_cast<std::int32_t>(charactersIn(text));
}

Cell substring(Turn& turn, std::string_view text, std::int32_t start, std::int32_t count) {
  const std::string_view rest = skipCharacters(text, start);
  const std::string_view after = skipCharacters(rest, std::int64_t{count} + std::min(start, 0));
  turn.chargeBeyondFree(text.size() - rest.size());
  turn.toll += tolls::counting(text.size() - after.size());
  return newString(turn, rest.substr(0, rest.size() - after.size()));
}

std::int32_t findText(Turn& turn, std::string_view text, std::string_view wanted) {
  turn.chargeBeyondFree(text.size());
  if (wanted.size() > text.size()) return -1;
  const std::size_t found = search(text, wanted);
  turn.toll += tolls::searching(std::min(found, text.size()) + 2 * wanted.size());
  return found == std::string_view::npos ? -1 : static_cast<std::int32_t>(charactersIn(text.substr(0, found)));
}

bool takeAndCompare(Turn& turn, const Cell* values, Type type) {
  if (!type.isCounted()) return equal(values, values + type.width(), type);
  const Cell left = values[0];
  const Cell right = values[1];
  const std::uint64_t weight = std::min(weightOf(left, type), weightOf(right, type));
  turn.chargeBytes(weight);
  if (type != Type::string) turn.toll += tolls::comparing(weight);
  const bool same = equal(values, values + 1, type);
  release(turn, left, type);
  release(turn, right, type);
  return same;
}

} // namespace pxd::detail
