// The checker's messages and scopes.

#include "check/checker.hpp"

namespace pxd::syntax {

Checker::Checker(Analysis& analysis, std::uint32_t nestingLimit) : analysis_(analysis), nestingLimit_(nestingLimit) {
  makeVectors();
  meanings_.resize(analysis.names.size());
  for (const NameId id : analysis.skippedNames) meanings_[id].skipped = true;
  for (const auto& [name, type] : analysis.typeAliases) meanings_[name].type = type;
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

std::string Checker::whereIs(const SourceFile& source, std::uint32_t offset) const {
  const auto [file, line] = source.originOf(source.source.lineOf(offset));
  return *file == current_->file->source.name() ? fmt::format("line {}", line)
                                                : fmt::format("line {} of {}", line, *file);
}

void Checker::refuseAlias(const Symbol& symbol) {
  if (symbol.module == nullptr && !current_->file->aliases.empty() && current_->file->aliases.contains(symbol.name.id))
    error(symbol.name.range, "'{}' is the name of an import in this file; choose another", nameOf(symbol));
}

void Checker::declareLocal(Symbol& variable, bool inLoopHead) {
  variable.owner = routine_;
  if (variable.name.id == 0) return;
  refuseAlias(variable);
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
    } else if (visible->kind == Symbol::parameter && depth_ == visible->number + 1 && visible->owner == routine_) {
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
         variable.kind == Symbol::parameter ? "the caller's; put 'ref' before its type"
                                            : "the list; count with an index, and change 'list[i]'");
  } else if (variable.kind == Symbol::local) {
    warn(variable.name.range, "the variable '{0}' is never used; remove it, or name it '_{0}'", nameOf(variable));
  }
}

} // namespace pxd::syntax
