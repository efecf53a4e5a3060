#pragma once

// A script's values lie in its manager's memory, with no tag to say what they are. A `Value` is the engine's own copy
// of one, which knows its type and outlives any script. It serves where the types are not known when the engine is
// compiled.

#include <pxd/detail/host_type.hpp>

#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace pxd {

/// A copy of a script's value, on its way to or from the engine. It converts from every type that `bind` knows.
///
/// A value may have *parts*: a list's items, the fields of a vector or a struct, a map's values, or what a function
/// value has captured.
class Value {
public:
  /// The name of a struct or a function, and those of its parts. Many values share one.
  struct Names {
    std::string name;
    std::vector<std::string> parts;

    /// The library makes the shared copy, so that it has type information also where the engine is built without any.
    PXD_API static std::shared_ptr<const Names> share(Names names);
  };

  /// More levels than any script's value has. What would be deeper becomes a value that `isTooDeep`.
  static constexpr std::uint32_t maxDepth = 640;

  Value() = default;

  template <class T, class = std::enable_if_t<!std::is_same_v<T, Value>>> Value(const T& value) {
    take<std::decay_t<const T>>(value, maxDepth);
  }

  // ---- Values whose types are known only at run time

  /// `type` is that of the list, such as `Type::of(TypeKind::structure).list()`.
  static Value list(Type type, std::vector<Value> items) { return {type, std::move(items), nullptr}; }
  /// It must have just the fields of the script's struct, in any order. With no name it may leave some out, which then
  /// get their first values.
  PXD_API static Value structure(std::string name, std::vector<std::pair<std::string, Value>> fields);
  /// A script gets the keys in this order. Of two equal keys, the later gives the value.
  PXD_API static Value map(std::vector<std::pair<Value, Value>> entries);
  /// The empty function value, which is the only one that the engine can give.
  static Value noFunction() { return {Type::of(TypeKind::function), {}, nullptr}; }
  /// Any value that has parts, from what `items` and `names` give. It is `none` if those do not go with the type.
  PXD_API Value(Type type, std::vector<Value> items, std::shared_ptr<const Names> names);

  // ---- Reading

  /// `none` for the result of a function that has none. That of a struct, a map or a function value has no entry.
  Type type() const { return type_; }
  /// Such a value has lost its parts, and every script refuses it.
  bool isTooDeep() const { return depth_ > maxDepth; }
  /// The parts. Of a map, its keys and values in turn.
  const std::vector<Value>& items() const { return items_; }
  const std::shared_ptr<const Names>& names() const { return names_; }
  /// Of a struct, or of a function value that is not empty.
  std::string_view name() const { return names_ != nullptr ? std::string_view(names_->name) : std::string_view(); }

  /// The number of parts. The next three take an index below it.
  std::size_t size() const { return isMap() ? items_.size() / 2 : items_.size(); }
  const Value& at(std::size_t index) const { return items_[isMap() ? 2 * index + 1 : index]; }
  /// Only of a map.
  const Value& keyAt(std::size_t index) const { return items_[2 * index]; }
  /// Empty for a list or a map.
  PXD_API std::string_view nameAt(std::size_t index) const;
  /// The part of that name, or null. It is looked for at `likelyIndex` first.
  PXD_API const Value* field(std::string_view name, std::size_t likelyIndex = 0) const;
  /// A map's value for the key, or null. It goes through all the keys.
  PXD_API const Value* find(const Value& key) const;

  /// The value as a C++ type of its kind; an int also reads as a float. Any other type gives its zero, and a field that
  /// is missing keeps its first value. A `std::string_view` lives as long as this value.
  template <class T> T as() const {
    using detail::Form;
    constexpr Form form = detail::formOf<T>();
    if constexpr (form == Form::converted) {
      return detail::fromKnown<T>(as<detail::KnownAs<T>>());
    } else if constexpr (form == Form::list) {
      T list;
      if (!type_.isList()) return list;
      list.reserve(items_.size());
      for (const Value& item : items_) list.push_back(item.as<typename T::value_type>());
      return list;
    } else if constexpr (form == Form::map) {
      detail::checkKey<typename T::key_type>();
      T map;
      for (std::size_t i = isMap() ? size() : 0; i-- > 0;)
        map.emplace(keyAt(i).as<typename T::key_type>(), at(i).as<typename T::mapped_type>());
      return map;
    } else if constexpr (form == Form::structure) {
      return asStruct<T>(detail::fieldsOf<T>);
    } else if constexpr (form == Form::vector) {
      if (type_ != detail::scriptType<T>() || items_.empty()) return {};
      T vector{items_[0].as<double>(), items_[1].as<double>()};
      if constexpr (std::is_same_v<T, Vec3>) vector.z = items_[2].as<double>();
      return vector;
    } else if constexpr (std::is_same_v<T, const char*>) {
      return text_.c_str();
    } else if constexpr (form == Form::text) {
      return T(text_);
    } else if constexpr (form == Form::real) {
      return static_cast<T>(type_ == Type::integer ? static_cast<double>(integer_) : real_);
    } else if constexpr (form == Form::integer) {
      return static_cast<T>(type_.erased() == Type::integer ? integer_ : 0);
    } else if constexpr (form == Form::handle) {
      return T{type_ == detail::scriptType<T>() ? static_cast<std::uint64_t>(integer_) : 0};
    } else {
      detail::refuse<T>();
    }
  }

  /// The same type, name and parts. The order of a struct's fields and of a map's keys does not count.
  PXD_API bool equals(const Value& other) const;
  friend bool operator==(const Value& left, const Value& right) { return left.equals(right); }
  friend bool operator!=(const Value& left, const Value& right) { return !left.equals(right); }

private:
  bool isMap() const { return type_.kind() == TypeKind::map; }
  /// Works out the depth from those of the parts.
  PXD_API void measure();
  PXD_API void sortByKey();

  /// Fills a value that is still `none`. `room` is how many more levels it may have.
  template <class T> void take(const T& value, [[maybe_unused]] std::uint32_t room) {
    using detail::Form;
    constexpr Form form = detail::formOf<T>();
    constexpr Type type = detail::scriptType<T>();
    type_ = type;
    if constexpr (form == Form::converted) {
      take<detail::KnownAs<T>>(detail::toKnown(value), room);
    } else if constexpr (form == Form::text) {
      text_ = detail::viewOf(value);
    } else if constexpr (form == Form::real) {
      real_ = static_cast<double>(value);
    } else if constexpr (form == Form::integer) {
      integer_ = detail::widen(value);
    } else if constexpr (form == Form::handle) {
      integer_ = static_cast<std::int64_t>(value.id);
    } else if constexpr (form == Form::unknown) {
      detail::refuse<T>();
    } else if (room == 0) {
      depth_ = maxDepth + 1;
    } else {
      takeParts(value, room - 1);
      measure();
    }
  }

  template <class T> void add(const T& part, std::uint32_t room) { items_.emplace_back().take<T>(part, room); }

  template <class T> void takeParts(const T& value, std::uint32_t room) {
    using detail::Form;
    constexpr Form form = detail::formOf<T>();
    if constexpr (form == Form::list) {
      items_.reserve(value.size());
      for (const auto& item : value) add<typename T::value_type>(item, room);
    } else if constexpr (form == Form::map) {
      detail::checkKey<typename T::key_type>();
      items_.reserve(2 * value.size());
      for (const auto& entry : value) {
        add<typename T::key_type>(entry.first, room);
        add<typename T::mapped_type>(entry.second, room);
      }
      if constexpr (detail::has<detail::HasherOf, T>) sortByKey();
    } else if constexpr (form == Form::structure) {
      takeFields(value, room, detail::fieldsOf<T>);
    } else {
      items_.reserve(type_.width());
      add(value.x, room);
      add(value.y, room);
      if constexpr (std::is_same_v<T, Vec3>) add(value.z, room);
    }
  }

  template <class T, auto... members>
  void takeFields(const T& value, std::uint32_t room, const detail::StructFields<members...>& fields) {
    static const auto shared = Names::share(
        {std::string(detail::nameOfCompound<T>()), std::vector<std::string>(fields.names.begin(), fields.names.end())});
    names_ = shared;
    items_.reserve(sizeof...(members));
    (add<std::remove_cv_t<detail::FieldType<members>>>(value.*members, room), ...);
  }

  template <class T, auto... members>
  T asStruct([[maybe_unused]] const detail::StructFields<members...>& fields) const {
    constexpr bool canBeFilled =
        std::is_default_constructible_v<T> &&
        (!std::is_const_v<std::remove_reference_t<decltype(std::declval<T&>().*members)>> && ...);
    static_assert(canBeFilled, "a PXD_STRUCT that comes from a script needs a default constructor, and no const field");
    if constexpr (canBeFilled) {
      T result = T();
      std::size_t index = 0;
      if (type_.kind() == TypeKind::structure) ((readField(result.*members, fields.names[index], index), ++index), ...);
      return result;
    } else {
      std::terminate();
    }
  }

  template <class T> void readField(T& into, std::string_view fieldName, std::size_t index) const {
    if constexpr (detail::formOf<T>() == detail::Form::unknown) {
      detail::refuse<T>();
    } else if (const Value* found = field(fieldName, index)) {
      into = found->as<T>();
    }
  }

  Type type_;
  std::uint32_t depth_ = 0;
  std::int64_t integer_ = 0;
  double real_ = 0;
  std::string text_;
  std::vector<Value> items_;
  std::shared_ptr<const Names> names_;
};

template <class T, auto member> Value detail::firstValueOf() { return T().*member; }

/// For people: as `print` shows it, but with strings quoted.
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
