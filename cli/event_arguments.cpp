#include "event_arguments.hpp"

#include "event_uses.hpp"

#include <pxd/detail/event_slips.hpp>
#include <pxd/detail/text.hpp>
#include <pxd/detail/value_text.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace cli {
namespace {

using pxd::Type;
using pxd::TypeKind;
using pxd::Value;

bool isInt(const nlohmann::json& json) {
  return json.is_number_integer() && json.get<double>() >= INT32_MIN && json.get<double>() <= INT32_MAX;
}

bool hasNoJsonForm(Type type) { return type.needsTable() || type.innermost().isVector(); }

Value readPlain(const nlohmann::json& json, unsigned depth) {
  if (json.is_boolean()) return json.get<bool>();
  if (json.is_string()) return json.get<std::string>();
  if (json.is_number_float()) return json.get<double>();
  if (isInt(json)) return json.get<int>();
  if (!json.is_array() || json.empty() || depth == Type::maxDepth) {
    throw BadEvent{std::string("an argument must be a string, true, false, a number that fits 32 bits, or a list of "
                               "one or more of these") +
                   (json.is_object() ? "; no program takes a struct, a vector or a map there" : "")};
  }
  std::vector<Value> items;
  for (const nlohmann::json& item : json) {
    items.push_back(readPlain(item, depth + 1));
    if (items.back().type() != items.front().type()) throw BadEvent{"the items of a list must have one type"};
  }
  const Type type = items.front().type().list();
  return Value::list(type, std::move(items));
}

/// Slips are found among ASCII letters. So each other character becomes one: `stranger` if the other name lacks it.
std::string asLetters(std::string_view name, std::string_view other, char stranger) {
  std::string letters;
  for (std::size_t at = 0, end = 1; at < name.size(); at = end++) {
    while (end < name.size() && !pxd::detail::startsCharacter(name[end])) ++end;
    const bool isShared = other.find(name.substr(at, end - at)) != std::string_view::npos;
    letters += end - at == 1 ? name[at] : isShared ? 'x' : stranger;
  }
  return letters;
}

bool isCloseTo(std::string_view name, std::string_view other) {
  constexpr std::size_t longest = 64;
  if (name.size() > longest || other.size() > longest) return false;
  const std::string one = asLetters(name, other, 'q');
  const std::string two = asLetters(other, name, 'z');
  return one != two && pxd::detail::areOneSlipApart(one, two);
}

class TypedReader {
public:
  TypedReader(ArgumentReader& entities, const pxd::TypeTable& types, std::size_t index)
      : entities_(entities), types_(types), index_(index) {}

  Value read(const nlohmann::json& json, Type type) {
    switch (type.kind()) {
    case TypeKind::none: break;
    case TypeKind::boolean: return expect(json.is_boolean(), json, type).get<bool>();
    case TypeKind::string: return expect(json.is_string(), json, type).get<std::string>();
    case TypeKind::real: return expect(json.is_number(), json, type).get<double>();
    case TypeKind::enumeration:
      if (json.is_string()) return types_.membersOf(type)[memberOf(type, json.get<std::string>(), "member")].value;
      [[fallthrough]];
    case TypeKind::integer: return expect(isInt(json), json, type).get<int>();
    case TypeKind::entity:
      return json.is_null() ? pxd::Entity()
                            : entities_.readEntity(expect(json.is_number_unsigned() || json.is_string(), json, type),
                                                   ArgumentReader::Role::passed);
    case TypeKind::task: expect(json.is_null(), json, type, "null"); return pxd::InstanceHandle();
    case TypeKind::function: expect(json.is_null(), json, type, "null"); return Value::noFunction();
    case TypeKind::vector2:
    case TypeKind::vector3: return readVector(json, type);
    case TypeKind::list: return readList(json, type);
    case TypeKind::structure: return readStruct(json, type);
    case TypeKind::map: return readMap(json, type);
    }
    return {};
  }

private:
  [[noreturn]] void refuse(std::string_view complaint) const {
    const std::string where = path_.empty() ? "" : fmt::format(", at {},", pxd::observe::shorten(path_, 200));
    throw BadEvent{fmt::format("argument {}{} {}", index_ + 1, where, complaint)};
  }

  const nlohmann::json& expect(bool holds, const nlohmann::json& json, Type type, std::string_view like = {}) const {
    if (holds) return json;
    refuse(fmt::format("must be {}{}{}, not {}", types_.describe(type), like.empty() ? "" : ", written as ", like,
                       json.is_structured() ? fmt::format("this {}", json.type_name())
                                            : pxd::observe::shorten(json.dump(), 200)));
  }

  std::uint32_t memberOf(Type type, const std::string& name, std::string_view noun) const {
    if (const std::optional<std::uint32_t> found = types_.entryOf(type)->findMember(name)) return *found;
    pxd::detail::Suggestion suggestion(name);
    for (const pxd::TypeMember& member : types_.membersOf(type)) suggestion.consider(member.name);
    refuse(fmt::format("is {}, which has no {} '{}'{}", types_.describe(type), noun, name, suggestion.hint()));
  }

  Value readPart(const nlohmann::json& json, Type type, std::string_view step) {
    if (++depth_ >= Value::maxDepth) refuse("is nested too deeply");
    path_ += step;
    Value part = read(json, type);
    path_.resize(path_.size() - step.size());
    --depth_;
    return part;
  }

  Value readVector(const nlohmann::json& json, Type type) {
    expect(json.is_structured() && json.size() == type.width(), json, type,
           type == pxd::vec2Type ? "[1, 2]" : "[1, 2, 3]");
    std::vector<Value> parts;
    for (std::uint32_t i = 0; i < type.width(); ++i) {
      const std::string name(types_.fieldName(type, i));
      if (json.is_object() && !json.contains(name))
        refuse(fmt::format("is {}, and lacks '{}'", types_.describe(type), name));
      parts.push_back(readPart(json.is_object() ? json[name] : json[i], Type::real, "." + name));
    }
    return {type, std::move(parts), nullptr};
  }

  Value readList(const nlohmann::json& json, Type type) {
    std::vector<Value> items;
    for (const nlohmann::json& item : expect(json.is_array(), json, type, "[...]"))
      items.push_back(readPart(item, type.element(), "[" + std::to_string(items.size()) + "]"));
    return Value::list(type.unnamed(), std::move(items));
  }

  /// It has no name, so the fields that are left out get their first values.
  Value readStruct(const nlohmann::json& json, Type type) {
    std::vector<std::pair<std::string, Value>> fields;
    for (const auto& field : expect(json.is_object(), json, type, R"({"field": value})").items())
      fields.emplace_back(
          field.key(),
          readPart(field.value(), types_.fieldType(type, memberOf(type, field.key(), "field")), "." + field.key()));
    return Value::structure({}, std::move(fields));
  }

  Value readMap(const nlohmann::json& json, Type type) {
    constexpr std::string_view like = R"({"key": value} or [[key, value]])";
    const Type keyType = types_.keyOf(type);
    std::vector<std::pair<Value, Value>> entries;
    for (const auto& entry : expect(json.is_structured(), json, type, like).items()) {
      const nlohmann::json& value = entry.value();
      expect(json.is_object() || (value.is_array() && value.size() == 2), json, type, like);
      const std::string step = "[" + entry.key() + "]";
      Value key =
          json.is_object() ? readPart(keyOf(entry.key(), keyType), keyType, step) : readPart(value[0], keyType, step);
      entries.emplace_back(std::move(key), readPart(json.is_object() ? value : value[1], types_.valueOf(type), step));
    }
    return Value::map(std::move(entries));
  }

  /// An object's keys are strings, even where they stand for numbers.
  static nlohmann::json keyOf(const std::string& text, Type type) {
    nlohmann::json number = type == Type::string ? nlohmann::json() : nlohmann::json::parse(text, nullptr, false);
    return number.is_number() || number.is_boolean() ? std::move(number) : nlohmann::json(text);
  }

  ArgumentReader& entities_;
  const pxd::TypeTable& types_;
  std::size_t index_;
  std::string path_;
  std::uint32_t depth_ = 0;
};

} // namespace

ArgumentReader::ArgumentReader(const std::vector<pxd::VerifiedModule>& modules) {
  for (const pxd::VerifiedModule& verified : modules) {
    const pxd::Module& module = verified.module();
    for (const pxd::Routine& routine : module.routines) {
      for (std::size_t i = 0; routine.isProgram && i < routine.parameters.size(); ++i) {
        want(true, routine.name, i, {&module.types, routine.parameters[i].type});
        if (routine.trigger == pxd::Trigger::event)
          want(false, routine.subject, i, {&module.types, routine.parameters[i].type});
      }
      forEachEventUse(verified, routine, [&](pxd::detail::EventUse use, std::uint32_t offset) {
        const Type queue = use.kind == pxd::detail::EventUse::wait ? pxd::decode(&module.code[offset]).type : Type();
        if (!queue.needsTable()) return;
        std::size_t index = 0;
        for (const pxd::TypeMember& value : module.types.membersOf(queue.element()))
          want(false, use.name, index++, {&module.types, value.type});
      });
    }
  }
}

void ArgumentReader::want(bool starts, std::string_view receiver, std::size_t index, Wanted wanted) {
  Wanted& known = wanted_.try_emplace({starts, std::string(receiver), index}, wanted).first->second;
  known.isAgreed = known.isAgreed && known.type.kind() == wanted.type.kind();
  if (!hasNoJsonForm(known.type) && hasNoJsonForm(wanted.type)) known = wanted;
}

Value ArgumentReader::read(const nlohmann::json& json, bool starts, const std::string& receiver, std::size_t index) {
  const auto found = wanted_.find({starts, starts ? receiver.substr(receiver.rfind(':') + 1) : receiver, index});
  const Wanted* wanted = found != wanted_.end() ? &found->second : nullptr;
  const bool isTyped = wanted != nullptr && (starts || hasNoJsonForm(wanted->type) ||
                                             (wanted->isAgreed && wanted->type.innermost() == Type::entity));
  return isTyped ? TypedReader(*this, *wanted->types, index).read(json, wanted->type) : readPlain(json, 0);
}

pxd::Entity ArgumentReader::readEntity(const nlohmann::json& json, Role role) {
  constexpr std::uint64_t firstNamed = 1001;
  if (!json.is_string()) return {json.get<std::uint64_t>()};
  Named& named = entities_.try_emplace(json.get<std::string>(), Named{firstNamed + entities_.size()}).first->second;
  named.role = std::max(named.role, role);
  ++named.uses;
  return {named.id};
}

/// Empty if nothing is suspect.
std::string ArgumentReader::explainStranger(const std::string& name, const Named& named) const {
  constexpr std::size_t mostCompared = 1000; // Each with every other.
  const std::string quoted = nlohmann::json(name).dump();
  if (named.role == Role::addressed) {
    pxd::detail::Suggestion suggestion(name);
    for (const auto& [other, known] : entities_)
      if (known.role != Role::addressed) suggestion.consider(other);
    return fmt::format("no entry starts a program for the entity {} or passes it as an argument{}", quoted,
                       suggestion.hint());
  }
  if (named.role == Role::started || entities_.size() > mostCompared) return {};
  for (const auto& [other, known] : entities_) {
    if (known.standing() > named.standing() && isCloseTo(name, other))
      return fmt::format("the argument {} makes an entity of its own; did you mean '{}'?", quoted, other);
  }
  return {};
}

std::vector<pxd::Diagnostic> ArgumentReader::findStrangers(const pxd::detail::SourceText& source) const {
  constexpr std::size_t most = 20;
  std::vector<pxd::Diagnostic> warnings;
  for (const auto& [name, named] : entities_) {
    const std::string message = warnings.size() < most ? explainStranger(name, named) : "";
    if (message.empty()) continue;
    const std::string quoted = nlohmann::json(name).dump();
    const std::size_t found = source.text().find(quoted); // A name that is written with escapes is not found.
    warnings.push_back(source.diagnose(pxd::Severity::warning, found == std::string::npos ? 0 : found, quoted.size(),
                                       pxd::detail::printable(message)));
  }
  return warnings;
}

} // namespace cli
