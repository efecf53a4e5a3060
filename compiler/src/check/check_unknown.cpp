// What to say of a name that stands for nothing: what else it is, what was meant, or what to write here instead.

#include "check/checker.hpp"
#include "other_languages.hpp"

namespace pxd::syntax {

std::string Checker::explainOtherMeaning(Name name, Symbol* Meanings::*kind) const {
  const Meanings& meanings = meanings_[name.id];
  const std::string_view text = analysis_.names[name.id];
  const bool isFunction = meanings.function != nullptr || Names::builtinOf(name.id) != Builtin::none;
  if (current_->file->aliases.contains(name.id))
    return fmt::format("'{0}' is a module; name something that it exports, as in '{0}.name'", text);
  for (const UsedModule& module : analysis_.modules) {
    const Meanings& theirs = meanings_[analysis_.names.find(fmt::format("{}.{}", module.name, text))];
    if (theirs.*kind != nullptr || (theirs.type != nullptr && kind != &Meanings::program))
      return fmt::format("'{}' comes from the module '{}'; put the name after its import's 'as', and a dot, before it",
                         text, module.name);
  }
  if (kind == &Meanings::function && meanings.event != nullptr)
    return fmt::format("'{0}' is an event; fire it with 'emit(\"{0}\", ...)'", text);
  if (kind == &Meanings::function && meanings.program != nullptr)
    return fmt::format("'{0}' is a program, and cannot be called; start it with 'spawn {0}(...)'", text);
  if (kind == &Meanings::function && meanings.variable != nullptr)
    return fmt::format("'{}' is a variable, not a function", text);
  if (kind == &Meanings::program && isFunction)
    return fmt::format("'{}' is a function, and only a program can be spawned; remove 'spawn'", text);
  if (kind != &Meanings::program && meanings.property != nullptr)
    return fmt::format("'{0}' is a property; write it after a dot, as in 'who.{0}'", text);
  if (kind != &Meanings::variable) return {};
  if (isFunction) return fmt::format("'{0}' is a function; to call it, write '{0}(...)'", text);
  if ((meanings.type != nullptr && meanings.type->kind == Symbol::structure) || text == "vec2" || text == "vec3")
    return fmt::format("'{0}' is a type; to make a value of it, write '{0}(...)'", text);
  if (meanings.type != nullptr) return fmt::format("'{0}' is an enum; name one of its members, as in '{0}.name'", text);
  for (const Symbol* declaration : analysis_.declarations) {
    if (declaration->kind != Symbol::enumeration) continue;
    for (const Symbol& member : declaration->members) {
      if (member.name.id == name.id)
        return fmt::format("there is no variable '{0}'; did you mean '{1}.{0}'?", text, nameOf(*declaration));
    }
  }
  return {};
}

/// The script's own names may be further off than the language's, of which many are short and alike.
std::string Checker::suggest(Name name, Symbol* Meanings::*kind, std::string_view advice) const {
  const std::string_view text = analysis_.names[name.id];
  const auto isBuiltIn = [&](NameId id) {
    const auto word = static_cast<Word>(std::min(id, idOf(Word::name)));
    if (kind == &Meanings::type) return parseType(analysis_.names[id]).has_value();
    if (kind == &Meanings::function) {
      return Names::builtinOf(id) != Builtin::none || word == Word::sleepWord || word == Word::setintWord ||
             id == analysis_.vectors[0]->name.id || id == analysis_.vectors[1]->name.id;
    }
    return kind == &Meanings::variable && (word == Word::trueWord || word == Word::falseWord);
  };
  detail::Suggestion suggestion(text);
  for (NameId id = 1; id < meanings_.size(); ++id) {
    const Symbol* type = meanings_[id].type;
    const bool makesStruct = kind == &Meanings::function && type != nullptr && type->kind == Symbol::structure;
    if (meanings_[id].*kind != nullptr || makesStruct || (isBuiltIn(id) && isSlipFor(text, analysis_.names[id])))
      suggestion.consider(analysis_.names[id]);
    if (isBuiltIn(id) && areAlike(text, analysis_.names[id]))
      return fmt::format("; did you mean '{}'?", analysis_.names[id]);
  }
  if (areAlike(text, suggestion.best())) return suggestion.hint();
  if (const std::string_view own = builtinForForeign(text); kind == &Meanings::function && !own.empty())
    return fmt::format("; did you mean '{}'?", own);
  std::string_view foreign = kind == &Meanings::variable   ? adviceOnForeignValue(text)
                             : kind == &Meanings::function ? adviceOnForeignCall(text)
                                                           : "";
  const bool looksLikeType = kind == &Meanings::type || (text.front() >= 'A' && text.front() <= 'Z');
  if (foreign.empty() && looksLikeType && kind != &Meanings::program) foreign = adviceOnForeignType(text);
  return foreign.empty() ? suggestion.hint(advice) : fmt::format("; {}", foreign);
}

SourceType Checker::reportUnknown(Name name, Symbol* Meanings::*kind, std::string_view advice) {
  Meanings& meanings = meanings_[name.id];
  if (muted_ || name.id == 0 || meanings.skipped || analysis_.lacksImport ||
      std::exchange(meanings.excusedIn, current_) == current_)
    return SourceType::unknown();
  const std::string_view text = analysis_.names[name.id];
  const std::size_t dot = text.rfind('.');
  if (dot != std::string_view::npos)
    advice = kind == &Meanings::program ? "; export a function that spawns it" : "; put 'export' before it there";
  std::string hint(advice);
  if (analysis_.count(Severity::error) < mostSuggestions) {
    if (const std::string other = explainOtherMeaning(name, kind); !other.empty())
      return error(name.range, "{}", other);
    hint = suggest(name, kind, advice);
  }
  const char* what = kind == &Meanings::type       ? "type"
                     : kind == &Meanings::variable ? "variable"
                     : kind == &Meanings::program  ? "program"
                                                   : "function";
  if (dot != std::string_view::npos)
    return error(name.range, "the module '{}' exports no {} '{}'{}", text.substr(0, dot),
                 kind == &Meanings::variable ? "constant" : what, text.substr(dot + 1), hint);
  return error(name.range, "there is no {} '{}'{}", what, text, hint);
}

std::string Checker::suggestMember(const Symbol& holder, Name name) const {
  const std::string_view text = analysis_.names[name.id];
  detail::Suggestion suggestion(text);
  if (analysis_.count(Severity::error) >= mostSuggestions) return {};
  for (const Symbol& known : holder.members) {
    if (areAlike(text, nameOf(known))) return fmt::format("; did you mean '{}'?", nameOf(known));
    if (text.size() > 1 && !holder.type.isVector()) suggestion.consider(nameOf(known));
  }
  return suggestion.hint();
}

SourceType Checker::reportUnknownMember(const Expression& member) {
  const Expression& owner = member.operands[0];
  const Meanings& meanings = meanings_[member.name.id];
  const std::string_view name = analysis_.names[member.name.id];
  const Symbol* holder = analysis_.structOf(owner.type);
  if (member.name.id == 0 || (holder != nullptr && holder->damaged) || !wants(Severity::error))
    return SourceType::unknown();
  std::string advice = holder != nullptr ? suggestMember(*holder, member.name) : "";
  const bool isFunction = meanings.function != nullptr || Names::builtinOf(member.name.id) != Builtin::none;
  const std::string_view function = isFunction ? name : builtinForForeign(name);
  if (meanings.property != nullptr && !meanings.property->members.empty()) {
    advice = fmt::format("; the property of that name belongs to {}", describe(meanings.property->members[0].type));
  } else if (owner.type == Type::entity) {
    if (meanings.skipped || analysis_.lacksImport) return SourceType::unknown();
    advice =
        meanings.function != nullptr
            ? fmt::format("; to call the function, write '{}.{}()'", excerpt(owner), name)
            : suggest(member.name, &Meanings::property,
                      fmt::format("; if the engine gives it, declare it, as in 'extern property int {}(entity who);'",
                                  name));
    return error(member.name.range, "there is no property '{}'{}", name, advice);
  } else if (advice.empty() && !function.empty() && (!owner.type.isStruct() || meanings.function != nullptr)) {
    advice = fmt::format("; write '{}({})'", function, excerpt(owner));
  } else if (advice.empty() && owner.type.isMap() && keyOf(owner.type) == Type::string) {
    advice = fmt::format("; for the value of that key, write '{}[\"{}\"]'", excerpt(owner), name);
  } else if (advice.empty() && owner.type.isVector()) {
    advice = owner.type.type.width() == 2 ? "; it has x and y" : "; it has x, y and z";
  }
  return error(member.name.range, "{} has no field '{}'{}", describe(owner.type), name, advice);
}

} // namespace pxd::syntax
