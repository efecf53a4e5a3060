#include <pxd/detail/value_text.hpp>

#include <pxd/detail/text.hpp>

#include <fmt/core.h>

namespace pxd::observe {
namespace {

/// The whole characters among the first `size` bytes of a text that has more than that.
std::string_view charactersWithin(std::string_view text, std::size_t size) {
  while (size > 0 && !detail::startsCharacter(text[size])) --size;
  return text.substr(0, size);
}

std::string memberText(const Value& value, const Enumeration& enumeration) {
  for (const auto& [name, number] : enumeration.members) {
    if (number == value.as<std::int32_t>()) return enumeration.name + "." + name;
  }
  return fmt::format("({}) {}", enumeration.name, toString(value));
}

void appendValue(std::string& text, const Value& value, std::size_t longest, const Enumeration* enumeration) {
  if (value.type().isList()) {
    text += '[';
    for (const Value& item : value.items()) {
      if (&item != value.items().data()) text += ", ";
      if (text.size() > longest) {
        text += fmt::format("... {} in all", value.items().size());
        break;
      }
      appendValue(text, item, longest, enumeration);
    }
    text += ']';
  } else if (const auto string = value.as<std::string_view>(); string.size() > longest) {
    text += detail::quote(charactersWithin(string, longest)) + "...";
  } else {
    text += enumeration != nullptr ? memberText(value, *enumeration) : toString(value);
  }
}

} // namespace

std::string typeText(Type type, const Enumeration* enumeration) {
  std::string name = toString(type);
  return enumeration != nullptr ? name.replace(0, name.find('['), enumeration->name) : name;
}

std::string valueText(const Value& value, std::size_t longest, const Enumeration* enumeration) {
  std::string text;
  appendValue(text, value, longest, enumeration);
  return text;
}

std::string shorten(std::string_view text, std::size_t longest) {
  if (text.size() <= longest) return detail::toValidUtf8(text);
  return detail::toValidUtf8(charactersWithin(text, longest)) + "...";
}

} // namespace pxd::observe
