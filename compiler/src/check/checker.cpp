// The checker's messages, names and scopes.

#include "check/checker.hpp"

namespace pxd::syntax {
namespace {

/// What people type who come from other languages.
constexpr std::pair<std::string_view, std::string_view> foreignNames[] = {
    {"double", "float"}, {"number", "float"}, {"long", "int"},     {"integer", "int"},     {"char", "string"},
    {"str", "string"},   {"boolean", "bool"}, {"printf", "print"}, {"puts", "print"},      {"len", "length"},
    {"size", "length"},  {"append", "push"},  {"rand", "random"},  {"substr", "substring"}};

} // namespace

Checker::Checker(Analysis& analysis, std::uint32_t nestingLimit)
    : analysis_(analysis), nestingLimit_(nestingLimit), meanings_(analysis.names.size()) {
  for (const NameId id : analysis.skippedNames) meanings_[id].skipped = true;
}

void Checker::report(Severity severity, Range range, std::string text) {
  analysis_.report(severity, *current_->file, range, std::move(text));
}

std::string Checker::excerpt(std::uint32_t begin, std::uint32_t end) const {
  constexpr std::size_t longest = 48;
  std::string text;
  for (const char letter : current_->file->textOf({begin, end})) {
    if (text.size() >= longest && detail::startsCharacter(letter)) return text + "...";
    const bool isSpace = letter == ' ' || letter == '\n' || letter == '\t';
    if (!isSpace || !text.ends_with(' ')) text += isSpace ? ' ' : letter;
  }
  return text;
}

std::string Checker::whereDeclared(const Symbol& symbol) const {
  const auto [file, line] = symbol.file->originOf(symbol.file->source.lineOf(symbol.name.range.begin));
  return *file == current_->file->source.name() ? fmt::format("line {}", line)
                                                : fmt::format("line {} of {}", line, *file);
}

std::string Checker::explainOtherMeaning(Name name, Symbol* Meanings::*kind) const {
  const Meanings& meanings = meanings_[name.id];
  const std::string_view text = analysis_.names[name.id];
  const bool isFunction = meanings.function != nullptr || Names::builtinOf(name.id) != Builtin::none;
  if (kind == &Meanings::function && meanings.program != nullptr)
    return fmt::format("'{0}' is a program, and cannot be called; start it with 'spawn {0}(...)'", text);
  if (kind == &Meanings::function && meanings.variable != nullptr)
    return fmt::format("'{}' is a variable, not a function", text);
  if (kind == &Meanings::program && isFunction)
    return fmt::format("'{}' is a function, and only a program can be spawned; remove 'spawn'", text);
  if (kind != &Meanings::variable) return {};
  if (isFunction) return fmt::format("'{0}' is a function; to call it, write '{0}(...)'", text);
  if (meanings.enumeration != nullptr)
    return fmt::format("'{0}' is an enum; name one of its members, as in '{0}.name'", text);
  for (const Symbol* declaration : analysis_.declarations) {
    if (declaration->kind != Symbol::enumeration) continue;
    for (const Symbol& member : declaration->members) {
      if (member.name.id == name.id)
        return fmt::format("there is no variable '{0}'; did you mean '{1}.{0}'?", text, nameOf(*declaration));
    }
  }
  return {};
}

SourceType Checker::reportUnknown(Name name, Symbol* Meanings::*kind, std::string_view advice) {
  Meanings& meanings = meanings_[name.id];
  if (muted_ || name.id == 0 || meanings.skipped || analysis_.lacksImport ||
      std::exchange(meanings.excusedIn, current_) == current_)
    return SourceType::unknown();
  const std::string_view text = analysis_.names[name.id];
  const bool isType = kind == &Meanings::enumeration;
  detail::Suggestion suggestion(text);
  std::string hint(advice);
  if (analysis_.count(Severity::error) < mostSuggestions) {
    if (const std::string other = explainOtherMeaning(name, kind); !other.empty())
      return error(name.range, "{}", other);
    const auto exists = [&](NameId id) {
      const auto word = static_cast<Word>(std::min(id, idOf(Word::name)));
      if (meanings_[id].*kind != nullptr) return true;
      if (isType) return parseType(analysis_.names[id]).has_value();
      if (kind == &Meanings::function)
        return Names::builtinOf(id) != Builtin::none || word == Word::sleepWord || word == Word::setintWord;
      return kind == &Meanings::variable && (word == Word::trueWord || word == Word::falseWord);
    };
    for (NameId id = 1; id < meanings_.size(); ++id) {
      if (exists(id)) suggestion.consider(analysis_.names[id]);
    }
    hint = suggestion.hint(advice);
    for (const auto& [foreign, own] : foreignNames) {
      if (text == foreign && exists(analysis_.names.find(own))) hint = fmt::format("; did you mean '{}'?", own);
    }
  }
  const char* what = isType                        ? "type"
                     : kind == &Meanings::variable ? "variable"
                     : kind == &Meanings::program  ? "program"
                                                   : "function";
  return error(name.range, "there is no {} '{}'{}", what, text, hint);
}

SourceType Checker::resolve(Name name) {
  if (const Symbol* declared = meanings_[name.id].enumeration) return declared->type;
  if (const std::optional<Type> builtIn = parseType(analysis_.names[name.id])) return *builtIn;
  return reportUnknown(name, &Meanings::enumeration, "; the types are " + listTypeKeywords() + " and enums");
}

SourceType Checker::resolve(const Symbol& symbol) {
  const TypeName& written = symbol.written;
  const SourceType base = resolve(written.base);
  if (base.isUnknown()) return base;
  if (base == Type::none && (written.depth > 0 || symbol.kind <= Symbol::global))
    return error(written.base.range, "only a function can be void; choose a type such as int or string");
  if (written.depth > Type::maxDepth) return error(written.base.range, "lists go at most {} deep", Type::maxDepth);
  return base.type.list(written.depth);
}

void Checker::declareLocal(Symbol& variable, bool inLoopHead) {
  if (variable.name.id == 0) return;
  Symbol*& visible = meanings_[variable.name.id].variable;
  if (visible != nullptr && visible->kind != Symbol::global) {
    if (visible->number == depth_ && visible->lingers) {
      variable.replacesHidden = inLoopHead && isDirectlyInBlock_;
    } else if (visible->number == depth_ && !inLoopHead) {
      error(variable.name.range, "there is already a variable '{}', from {}; {}", nameOf(variable),
            whereDeclared(*visible),
            variable.kind == Symbol::parameter ? "choose another name"
                                               : "choose another name, or leave out the type to change that one");
      visible->isRead = variable.isRead = true;
    } else if (visible->kind == Symbol::parameter && depth_ == 1) {
      warn(variable.name.range, "this hides the parameter '{}'; to change the parameter, leave out the type",
           nameOf(variable));
    }
  }
  variable.number = depth_;
  variable.hidden = std::exchange(visible, &variable);
  locals_.push_back(&variable);
}

std::size_t Checker::openScope() {
  ++depth_;
  return locals_.size();
}

void Checker::closeScope(std::size_t start) {
  --depth_;
  for (; locals_.size() > start; locals_.pop_back()) {
    const Symbol& variable = *locals_.back();
    warnIfUnused(variable);
    // One that was visible only in its loop is gone already.
    if (Symbol*& visible = meanings_[variable.name.id].variable; visible == &variable) visible = variable.hidden;
  }
}

void Checker::warnIfUnused(const Symbol& variable) {
  if (variable.isRead || variable.type.isUnknown() || nameOf(variable).starts_with('_')) return;
  if (variable.isChanged) {
    warn(variable.name.range, "'{}' is a copy, so changing it does not change {}", nameOf(variable),
         variable.kind == Symbol::parameter ? "the caller's list; return the new list"
                                            : "the list; count with an index, and change 'list[i]'");
  } else if (variable.kind == Symbol::local) {
    warn(variable.name.range, "the variable '{0}' is never used; remove it, or name it '_{0}'", nameOf(variable));
  }
}

} // namespace pxd::syntax
