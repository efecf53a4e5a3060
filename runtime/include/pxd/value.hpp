#pragma once

#include <pxd/handles.hpp>
#include <pxd/type.hpp>

#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace pxd {
namespace detail {

template <class T> struct IsVector : std::false_type {};
template <class T> struct IsVector<std::vector<T>> : std::true_type {};

template <class T> constexpr bool isText = std::is_convertible_v<T, std::string_view>;

/// The script type that a C++ type travels as.
template <class T> constexpr Type scriptType() {
  if constexpr (std::is_void_v<T>) {
    return Type::none;
  } else if constexpr (std::is_same_v<T, bool>) {
    return Type::boolean;
  } else if constexpr (std::is_integral_v<T> || std::is_enum_v<T>) {
    return Type::integer;
  } else if constexpr (std::is_floating_point_v<T>) {
    return Type::real;
  } else if constexpr (isText<T>) {
    return Type::string;
  } else if constexpr (std::is_same_v<T, Entity>) {
    return Type::entity;
  } else if constexpr (std::is_base_of_v<InstanceHandle, T>) {
    return Type::task;
  } else {
    static_assert(IsVector<T>::value, "scripts know integers, enums, bool, float, double, strings, pxd::Entity, "
                                      "pxd::InstanceHandle, and std::vector of these");
    return scriptType<typename T::value_type>().list();
  }
}

/// An unsigned number of 32 bits keeps its bits. One too large for 64 signed bits stays too large for an `int`.
template <class T> constexpr std::int64_t widen(T number) {
  if constexpr (std::is_enum_v<T>) {
    return widen(static_cast<std::underlying_type_t<T>>(number));
  } else if constexpr (sizeof(T) == 4) {
    return static_cast<std::int32_t>(number);
  } else if constexpr (sizeof(T) == 8 && std::is_unsigned_v<T>) {
    return number > static_cast<T>(INT64_MAX) ? INT64_MAX : static_cast<std::int64_t>(number);
  } else {
    return static_cast<std::int64_t>(number);
  }
}

template <class T> std::string_view viewOf(const T& text) {
  if constexpr (std::is_pointer_v<T>) {
    if (text == nullptr) return {};
  }
  return text;
}

} // namespace detail

/// A copy of a script's value, on its way to or from the engine. It converts from every type that `bind` knows.
class Value {
public:
  Value() = default;

  template <class T, class = std::enable_if_t<!std::is_same_v<T, Value>>>
  Value(const T& value) : type_(detail::scriptType<std::decay_t<const T>>()) {
    constexpr Type type = detail::scriptType<std::decay_t<const T>>();
    if constexpr (type.isList()) {
      items_.reserve(value.size());
      for (const typename T::value_type& item : value) items_.emplace_back(item);
    } else if constexpr (type == Type::string) {
      text_ = detail::viewOf(value);
    } else if constexpr (type == Type::real) {
      real_ = static_cast<double>(value);
    } else if constexpr (type.erased() == Type::integer) {
      integer_ = detail::widen(value);
    } else {
      integer_ = static_cast<std::int64_t>(value.id);
    }
  }

  /// A list whose items are known only at run time.
  static Value list(Type type, std::vector<Value> items) {
    Value value;
    value.type_ = type;
    value.items_ = std::move(items);
    return value;
  }

  /// `none` for the result of a function that has none.
  Type type() const { return type_; }
  const std::vector<Value>& items() const { return items_; }

  /// The value as a C++ type of its kind; an int also reads as a float. Any other type gives its zero.
  /// A `std::string_view` lives as long as this value.
  template <class T> T as() const {
    constexpr Type type = detail::scriptType<T>();
    if constexpr (type.isList()) {
      T list;
      for (const Value& item : items_) list.push_back(item.as<typename T::value_type>());
      return list;
    } else if constexpr (type == Type::string) {
      return T(text_);
    } else if constexpr (type == Type::real) {
      return static_cast<T>(type_ == Type::integer ? static_cast<double>(integer_) : real_);
    } else if constexpr (type.erased() == Type::integer) {
      return static_cast<T>(type_.erased() == Type::integer ? integer_ : 0);
    } else {
      return T{type_ == type ? static_cast<std::uint64_t>(integer_) : 0};
    }
  }

private:
  Type type_;
  std::int64_t integer_ = 0;
  double real_ = 0;
  std::string text_;
  std::vector<Value> items_;
};

/// For people: strings are quoted, and lists stand in brackets.
PXD_API std::string toString(const Value& value);

/// Arguments whose number is known only at run time. It does not own them.
struct Arguments {
  const Value* values = nullptr;
  std::size_t count = 0;

  Arguments() = default;
  Arguments(const Value* first, std::size_t size) : values(first), count(size) {}
  explicit Arguments(const std::vector<Value>& list) : values(list.data()), count(list.size()) {}
};

} // namespace pxd
