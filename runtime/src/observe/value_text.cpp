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

class ShortText {
public:
  /// At most one of the last two is given.
  ShortText(std::size_t longest, const Enumeration* enumeration, const TypeTable* types)
      : longest_(longest), enumeration_(enumeration), types_(types) {}

  std::string of(const Value& value, Type type) && {
    append(value, type);
    return std::move(text_);
  }

private:
  void append(const Value& value, Type type) {
    const TypeKind kind = value.type().kind();
    if (kind == TypeKind::list || kind == TypeKind::map || kind == TypeKind::structure) {
      appendParts(value, type);
    } else if (const auto string = value.as<std::string_view>(); string.size() > longest_) {
      text_ += detail::quote(charactersWithin(string, longest_)) + "...";
    } else if (types_ != nullptr && type.kind() == TypeKind::enumeration) {
      const TypeEntry& entry = *types_->entryOf(type);
      const TypeMember* member = entry.findMember(value.as<std::int32_t>());
      text_ +=
          member != nullptr ? entry.name + "." + member->name : fmt::format("({}) {}", entry.name, toString(value));
    } else {
      text_ += enumeration_ != nullptr ? memberText(value, *enumeration_) : toString(value);
    }
  }

  void appendParts(const Value& value, Type type) {
    const bool isList = value.type().isList();
    const bool isMap = value.type().kind() == TypeKind::map;
    const auto memberType = [&](std::size_t index) {
      return types_ != nullptr ? types_->membersOf(type)[index].type : Type();
    };
    (text_ += value.name()) += isList ? '[' : isMap ? '{' : '(';
    for (std::size_t i = 0; i < value.size(); ++i) {
      if (i > 0) text_ += ", ";
      if (text_.size() > longest_) {
        text_ += isList || isMap ? fmt::format("... {} in all", value.size()) : "...";
        break;
      }
      if (isMap) append(value.keyAt(i), memberType(0));
      if (!isList) (text_ += value.nameAt(i)) += ": ";
      append(value.at(i), !isList ? memberType(isMap ? 1 : i) : type.isList() ? type.element() : type);
    }
    text_ += isList ? ']' : isMap ? '}' : ')';
  }

  std::string text_;
  std::size_t longest_;
  const Enumeration* enumeration_;
  const TypeTable* types_;
};

} // namespace

std::string typeText(Type type, const Enumeration* enumeration) {
  std::string name = toString(type);
  return enumeration != nullptr ? name.replace(0, name.find('['), enumeration->name) : name;
}

std::string valueText(const Value& value, std::size_t longest, const Enumeration* enumeration) {
  return ShortText(longest, enumeration, nullptr).of(value, {});
}

std::string valueText(const Value& value, std::size_t longest, const TypeTable& types, Type type) {
  return ShortText(longest, nullptr, &types).of(value, type);
}

std::string shorten(std::string_view text, std::size_t longest) {
  if (text.size() <= longest) return detail::toValidUtf8(text);
  return detail::toValidUtf8(charactersWithin(text, longest)) + "...";
}

} // namespace pxd::observe
