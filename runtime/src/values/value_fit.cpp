// Whether an engine's value fits a script's type and, if it does not, why.

#include "values/engine_values.hpp"

#include "support/short_name.hpp"

#include <pxd/detail/stand_in.hpp>

#include <fmt/core.h>

namespace pxd::detail {
namespace {

/// The innermost part of a value that does not fit.
struct Misfit {
  const Value* value = nullptr;
  Type wanted;
  std::string path; ///< From the whole value, such as `[2].price`.
  std::string flaw; ///< Of a struct that has the wrong fields.
};

class FitCheck {
public:
  /// Without `misfit`, it only answers.
  FitCheck(const TypeTable& types, Misfit* misfit) : types_(types), misfit_(misfit) {}

  bool check(const Value& value, Type type) {
    const Type given = value.type();
    if (value.isTooDeep()) return blame(value, type);
    if (type.isList() && given.isList()) return checkItems(value, type);
    if (given == Type::integer && type == Type::real) return true;
    if (given == Type::integer && value.as<std::int64_t>() != value.as<std::int32_t>()) return blame(value, type);
    if (given.erased() != withNoEntry(type).erased()) return blame(value, type);
    if (type.kind() == TypeKind::structure) return checkFields(value, type);
    if (type.kind() == TypeKind::map) return checkEntries(value, type);
    return type.kind() != TypeKind::function || value.names() == nullptr || observe::isStandIn(value) ||
           blame(value, type);
  }

private:
  PXD_COLD bool blame(const Value& value, Type type, std::string_view flaw = {}, std::string_view field = {}) {
    if (misfit_ != nullptr)
      *misfit_ = {&value, type, {}, flaw.empty() ? "" : fmt::format("{} '{}'", flaw, shortName(field))};
    return false;
  }

  /// Puts the step to that part before the path.
  PXD_COLD bool blamePart(const Value& whole, std::size_t index, bool isKey = false) {
    if (misfit_ == nullptr) return false;
    misfit_->path.insert(0, isKey                   ? "{key}"
                            : whole.type().isList() ? fmt::format("[{}]", index)
                            : whole.type().kind() == TypeKind::map
                                ? fmt::format("[{}]", shortName(toString(whole.keyAt(index))))
                                : fmt::format(".{}", shortName(whole.nameAt(index))));
    return false;
  }

  bool checkItems(const Value& value, Type type) {
    for (std::size_t i = 0; i < value.items().size(); ++i) {
      if (!check(value.items()[i], type.element())) return blamePart(value, i);
    }
    return true;
  }

  bool checkEntries(const Value& value, Type type) {
    for (std::size_t i = 0; i < value.size(); ++i) {
      if (!check(value.keyAt(i), types_.keyOf(type))) return blamePart(value, i, true);
      if (!check(value.at(i), types_.valueOf(type))) return blamePart(value, i);
    }
    return true;
  }

  bool checkFields(const Value& value, Type type) {
    const std::vector<TypeMember>& fields = types_.membersOf(type);
    std::size_t found = 0;
    const TypeMember* missing = nullptr;
    for (std::size_t i = 0; i < fields.size(); ++i) {
      const Value* field = value.field(fields[i].name, i);
      if (field == nullptr && missing == nullptr) missing = &fields[i];
      if (field == nullptr) continue;
      if (!check(*field, fields[i].type))
        return blamePart(value, static_cast<std::size_t>(field - value.items().data()));
      ++found;
    }
    if (missing != nullptr && !value.name().empty()) return blame(value, type, "no field", missing->name);
    for (std::size_t i = 0; found < value.size() && i < value.size(); ++i) {
      if (!types_.findField(type, value.nameAt(i))) return blame(value, type, "the unknown field", value.nameAt(i));
      if (value.field(value.nameAt(i)) != &value.at(i)) return blame(value, type, "a second field", value.nameAt(i));
    }
    return true;
  }

  const TypeTable& types_;
  Misfit* misfit_;
};

} // namespace

bool fits(const Value& value, Type type, const TypeTable& types) { return FitCheck(types, nullptr).check(value, type); }

std::string describe(const Value& value) {
  const Type type = value.type();
  if (value.isTooDeep()) return fmt::format("a value with more than {} levels inside each other", Value::maxDepth);
  if (type.kind() == TypeKind::function && !value.name().empty())
    return fmt::format("the function value '{}' (only a script can make one)", shortName(value.name()));
  if (!value.name().empty()) {
    TypeTable names;
    return names.describe(names.add({TypeKind::structure, std::string(shortName(value.name()))}));
  }
  if (type.innermost() != Type::integer || fits(value, type, {})) return pxd::describe(type);
  return type.isList() ? "a list with a number beyond 32 bits" : fmt::format("the number {}", value.as<std::int64_t>());
}

std::string describeMisfit(const Value& value, Type type, const TypeTable& types) {
  Misfit misfit;
  if (!type.needsTable() || FitCheck(types, &misfit).check(value, type)) return describe(value);
  std::string part = describe(*misfit.value) + (misfit.flaw.empty() ? "" : " with " + misfit.flaw);
  if (misfit.path.empty()) return part;
  const std::string_view path = std::string_view(misfit.path).substr(misfit.path[0] == '.' ? 1 : 0);
  return fmt::format("{} whose '{}' is {}{}", describe(value), shortName(path), part,
                     misfit.flaw.empty() ? ", not " + describe(misfit.wanted, types) : "");
}

} // namespace pxd::detail
