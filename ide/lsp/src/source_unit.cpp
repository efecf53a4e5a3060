// Lists the declarations and mentions in the compiler's checked tree.

#include "source_unit.hpp"

#include <pxd/detail/files.hpp>

#include <algorithm>
#include <unordered_map>

namespace pxd::lsp {
namespace {

using syntax::Expression;
using syntax::Statement;
using syntax::Symbol;
using syntax::Word;

/// Statements that look like calls.
constexpr syntax::BuiltinInfo sleepInfo{
    "sleep", 0, 1, "void sleep(int milliseconds)",
    "Goes on in the first later frame that is at least so much later. With no argument, parks until the program is "
    "triggered again."};
constexpr syntax::BuiltinInfo setIntInfo{"setint", 4, 4, "void setint(TYPE target, string name, int nr, int value)",
                                         "Sends a string and two ints to the engine."};
constexpr std::size_t sleepIndex = std::size(syntax::builtinTable);
constexpr std::size_t setIntIndex = sleepIndex + 1;

std::vector<Range> parametersIn(std::string_view signature) {
  std::vector<Range> ranges;
  const std::size_t close = signature.find(')');
  for (std::size_t at = signature.find('(') + 1; at < close;) {
    const std::size_t end = std::min(signature.find(',', at), close);
    ranges.push_back(rangeOf(at, end));
    at = end + 2;
  }
  return ranges;
}

Kind kindOf(const Symbol& symbol) {
  switch (symbol.kind) {
  case Symbol::parameter: return Kind::parameter;
  case Symbol::global: return symbol.isConstant ? Kind::constant : Kind::global;
  case Symbol::function: return Kind::function;
  case Symbol::host: return symbol.isProperty ? Kind::property : symbol.module != nullptr ? Kind::function : Kind::host;
  case Symbol::structure: return Kind::structure;
  case Symbol::field: return Kind::field;
  case Symbol::program: return Kind::program;
  case Symbol::enumeration: return Kind::enumeration;
  case Symbol::member: return Kind::member;
  case Symbol::event: return Kind::event;
  default: return Kind::local;
  }
}

class TreeReader {
public:
  TreeReader(const syntax::Analysis& analysis, Unit& unit) : analysis_(analysis), unit_(unit) {}

  void run(const CompileOptions& options) {
    std::unordered_map<std::string, std::size_t> byKey;
    const auto addFile = [&](const syntax::SourceFile& file) {
      if (files_.contains(&file)) return;
      const std::string key = options.identifyImport(file.source.name());
      const auto [known, isNew] = byKey.emplace(key, unit_.files.size());
      files_[&file] = known->second;
      if (isNew) unit_.files.emplace_back(file.source, key);
    };
    for (const syntax::SourceFile& file : analysis_.files) addFile(file);
    const std::size_t ownFiles = unit_.files.size();
    for (const syntax::UsedModule& module : analysis_.modules) addFile(module.analysis->files.front());
    for (const Symbol* symbol : analysis_.declarations) addFile(*symbol->file);
    // Of another module's files, only what they export is known here.
    for (std::size_t i = ownFiles; i < unit_.files.size(); ++i) unit_.files[i].unknownNames = SIZE_MAX;
    for (const syntax::Message& message : analysis_.messages)
      unit_.files[files_[message.file]].problems.push_back({message.severity, message.range, message.text});

    for (const Symbol* symbol : analysis_.declarations) declareOutermost(*symbol);
    for (const auto& [name, type] : analysis_.typeAliases) types_.emplace(name, indices_[type]);
    // The built-in functions come after the script's own, which hide them.
    firstBuiltin_ = unit_.declarations.size();
    for (const syntax::BuiltinInfo& builtin : syntax::builtinTable) declareBuiltin(builtin);
    declareBuiltin(sleepInfo);
    declareBuiltin(setIntInfo);
    for (const Symbol* vector : analysis_.vectors) declareVector(*vector);

    for (const syntax::SourceFile& source : analysis_.files) {
      file_ = &unit_.files[files_[&source]];
      for (const Symbol& symbol : source.declarations) {
        if (symbol.kind != Symbol::import) {
          readOutermost(symbol);
        } else if (symbol.value->kind == Expression::string) {
          const auto found = byKey.find(options.identifyImport(pathOf(symbol)));
          if (found != byKey.end()) file_->imports.push_back({symbol.value->range, found->second});
        }
      }
    }
  }

private:
  static std::string pathOf(const Symbol& import) {
    std::string written = *import.value->stringValue;
    std::replace(written.begin(), written.end(), '\\', '/');
    const auto folder = detail::toPath(import.file->source.name()).parent_path();
    return detail::fromPath((folder / detail::toPath(written)).lexically_normal());
  }

  /// What a signature leaves out and a reader wants: a constant's value, or a program's trigger.
  static std::string suffixOf(const Symbol& symbol) {
    constexpr std::size_t longest = 80;
    std::string_view value = symbol.value == nullptr ? "" : symbol.file->textOf(symbol.value->range);
    if (value.size() > longest || value.find('\n') != std::string_view::npos) value = "...";
    if (symbol.isConstant && !value.empty()) return std::string(" = ").append(value);
    if (symbol.trigger == Trigger::never) return {};
    constexpr Word triggers[] = {Word::onInit, Word::onClick, Word::onCollide, Word::onPickup, Word::onEvent};
    const std::string trigger = std::string(" ").append(spelling(triggers[static_cast<int>(symbol.trigger) - 1]));
    return value.empty() ? trigger : (trigger + '(').append(value) + ')';
  }

  std::string fieldsOf(const Symbol& structure) const {
    std::string text = " { ";
    for (const Symbol& field : structure.members) text += analysis_.signatureOf(field) + "; ";
    return text + '}';
  }

  std::vector<Range> rangesOfMembers(const Symbol& symbol, const std::string& signature) const {
    std::vector<Range> ranges;
    std::size_t at =
        signature.find(symbol.kind == Symbol::structure ? "{" : std::string(analysis_.names[symbol.name.id]) + '(');
    for (const Symbol& member : symbol.members) {
      const std::string text = analysis_.signatureOf(member);
      at = signature.find(text, at);
      if (at == std::string::npos) break;
      ranges.push_back(rangeOf(at, at + text.size()));
      at += text.size();
    }
    return ranges;
  }

  std::size_t declare(const Symbol& symbol, std::size_t parent, Range scope = {}) {
    if (symbol.name.id == 0) return nowhere;
    const std::size_t index = unit_.declarations.size();
    Declaration& added = unit_.declarations.emplace_back(
        Declaration{kindOf(symbol), std::string(analysis_.names[symbol.name.id]), analysis_.signatureOf(symbol),
                    files_[symbol.file], symbol.name.range, symbol.range, scope, parent});
    added.type = symbol.type.type;
    if (symbol.kind == Symbol::field) added.receiver = symbol.owner->type.type;
    if ((symbol.kind == Symbol::function || symbol.kind == Symbol::host) && !symbol.members.empty() &&
        symbol.module == nullptr)
      added.receiver = symbol.members[0].type.type;
    if (symbol.kind == Symbol::structure) added.signature += fieldsOf(symbol);
    if ((symbol.kind >= Symbol::function && symbol.kind <= Symbol::program) || symbol.kind == Symbol::structure ||
        symbol.kind == Symbol::event)
      added.parameters = rangesOfMembers(symbol, added.signature);
    added.signature += suffixOf(symbol);
    indices_[&symbol] = index;
    const bool repeats = symbol.kind == Symbol::host && symbol.hidden != nullptr && symbol.hidden->kind == Symbol::host;
    unit_.files[added.file].mentions.push_back({symbol.name.range, repeats ? indices_[symbol.hidden] : index, true});
    return index;
  }

  void declareOutermost(const Symbol& symbol) {
    const std::size_t index = declare(symbol, nowhere);
    if (symbol.kind != Symbol::enumeration && symbol.kind != Symbol::structure) {
      const Range scope = scopeOfBody(symbol);
      for (const Symbol& parameter : symbol.members)
        declareVariable(parameter, index, {parameter.range.end, scope.end});
    } else if (index != nowhere) {
      types_.emplace(symbol.name.id, index);
      for (const Symbol& member : symbol.members) declare(member, index);
    }
  }

  void declareVector(const Symbol& vector) {
    const std::size_t index = indices_[&vector] = unit_.declarations.size();
    const std::string name(analysis_.names[vector.name.id]);
    const std::string signature = name + fieldsOf(vector);
    types_.emplace(vector.name.id, index);
    unit_.declarations.push_back({.kind = Kind::builtin,
                                  .name = name,
                                  .signature = signature,
                                  .parameters = rangesOfMembers(vector, signature),
                                  .summary = "A vector of floats.",
                                  .type = vector.type.type});
    for (const Symbol& part : vector.members) {
      indices_[&part] = unit_.declarations.size();
      unit_.declarations.push_back({.kind = Kind::field,
                                    .name = std::string(analysis_.names[part.name.id]),
                                    .signature = analysis_.signatureOf(part),
                                    .parent = index,
                                    .summary = "A part of a vector.",
                                    .type = Type::real,
                                    .receiver = vector.type.type});
    }
  }

  /// A body that may lack its `}` lasts to the next declaration.
  static Range scopeOfBody(const Symbol& routine) {
    const auto fileEnd = static_cast<std::uint32_t>(routine.file->source.text().size());
    return {routine.range.begin, !routine.bodyDamaged      ? routine.range.end
                                 : routine.next == nullptr ? fileEnd
                                                           : routine.next->range.begin};
  }

  void declareBuiltin(const syntax::BuiltinInfo& builtin) {
    Declaration& added = unit_.declarations.emplace_back(
        Declaration{Kind::builtin, std::string(builtin.name), std::string(builtin.signature)});
    added.parameters = parametersIn(builtin.signature);
    added.summary = builtin.summary;
  }

  void readOutermost(const Symbol& symbol) {
    const auto own = indices_.find(&symbol);
    routine_ = own == indices_.end() ? nowhere : own->second;
    bodyEnd_ = symbol.range.end;
    openEnd_ = scopeOfBody(symbol).end;
    readHead(symbol);
    if (symbol.budget != nullptr) read(*symbol.budget);
    if (symbol.kind == Symbol::enumeration) return;
    for (const Symbol& member : symbol.members) readHead(member);
    if (symbol.body != nullptr) read(*symbol.body, bodyEnd_);
  }

  void readLambda(const Symbol& lambda) {
    for (const Symbol& parameter : lambda.members) readVariable(parameter, lambda.name.range.end, lambda.range.end + 1);
    lambda.body != nullptr ? read(*lambda.body, lambda.range.end) : read(*lambda.value);
  }

  void readHead(const Symbol& symbol) {
    readType(symbol.written);
    if (symbol.value != nullptr && std::exchange(lastValue_, symbol.value) != symbol.value) read(*symbol.value);
  }

  void readVariable(const Symbol& variable, std::uint32_t from, std::uint32_t until) {
    readHead(variable);
    declareVariable(variable, routine_, {from, until >= bodyEnd_ ? openEnd_ : until - 1});
  }

  void declareVariable(const Symbol& variable, std::size_t routine, Range scope) {
    if (variable.damaged) { // The rest of its line may still become its first value.
      const std::string& text = variable.file->source.text();
      scope.begin = static_cast<std::uint32_t>(std::min(text.find('\n', variable.range.end), text.size()) + 1);
    }
    declare(variable, routine, scope);
  }

  void readType(const syntax::TypeName& type) {
    readType(type.base);
    for (const syntax::TypeName& argument : type.arguments) readType(argument);
  }

  /// Of `base.Item`, only the `Item`.
  Range plainRangeOf(syntax::Name name) const {
    const std::string_view text = analysis_.names[name.id];
    const std::size_t dot = text.rfind('.');
    return dot == std::string_view::npos ? name.range
                                         : rangeOf(name.range.end - (text.size() - dot - 1), name.range.end);
  }

  void mention(syntax::Name name, const Symbol* symbol) {
    if (const auto found = indices_.find(symbol != nullptr ? &originalOf(*symbol) : nullptr); found != indices_.end()) {
      file_->mentions.push_back({plainRangeOf(name), found->second});
    } else {
      ++file_->unknownNames;
    }
  }

  void readLabel(syntax::Name label, const Symbol* callee) {
    const Symbol* parameter = callee != nullptr ? callee->members.first : nullptr;
    while (parameter != nullptr && parameter->name.id != label.id) parameter = parameter->next;
    mention(label, parameter);
  }

  void readType(syntax::Name name) {
    if (const auto found = types_.find(name.id); found != types_.end()) {
      file_->mentions.push_back({plainRangeOf(name), found->second});
    } else if (name.id >= idOf(Word::name)) {
      ++file_->unknownNames;
    }
  }

  /// What the statement declares is visible up to `blockEnd`.
  void read(const Statement& statement, std::uint32_t blockEnd) {
    if (statement.kind == Statement::sleep || statement.kind == Statement::setInt) {
      const std::size_t index = firstBuiltin_ + (statement.kind == Statement::sleep ? sleepIndex : setIntIndex);
      const std::size_t begin = statement.range.begin;
      file_->mentions.push_back({rangeOf(begin, begin + unit_.declarations[index].name.size()), index});
    }
    if (statement.kind == Statement::block || statement.kind == Statement::forEach ||
        statement.kind >= Statement::group)
      blockEnd = statement.range.end;
    const bool isForEach = statement.kind == Statement::forEach;
    for (const Symbol& variable : statement.variables)
      readVariable(variable, isForEach ? statement.value->range.end + 1 : variable.range.end + 1, blockEnd);
    for (const Statement& child : statement.children) {
      const bool endsWithLoop =
          statement.kind == Statement::forLoop && !child.variables.empty() && !child.variables[0].lingers;
      read(child, statement.kind == Statement::group ? child.range.end : endsWithLoop ? statement.range.end : blockEnd);
    }
    if (statement.value != nullptr) read(*statement.value);
    for (const Expression& operand : statement.operands) read(operand);
    if (statement.body != nullptr) read(*statement.body, blockEnd);
  }

  void read(const Expression& expression) {
    const Expression::Kind kind = expression.kind;
    if (kind == Expression::cast) {
      readType(expression.name);
    } else if (expression.builtin != syntax::Builtin::none) {
      file_->mentions.push_back({expression.name.range, firstBuiltin_ + static_cast<std::size_t>(expression.builtin)});
    } else if (kind == Expression::lambda) {
      readLambda(*expression.symbol);
    } else if (kind == Expression::variable || kind == Expression::member || kind == Expression::call ||
               kind == Expression::spawn || (kind >= Expression::field && kind <= Expression::function)) {
      mention(expression.name, expression.symbol);
    }
    for (const Expression& operand : expression.operands) {
      if (operand.label != nullptr) readLabel(*operand.label, kind == Expression::invoke ? nullptr : expression.symbol);
      read(operand);
    }
  }

  const syntax::Analysis& analysis_;
  Unit& unit_;
  std::unordered_map<const syntax::SourceFile*, std::size_t> files_;
  std::unordered_map<const Symbol*, std::size_t> indices_;
  std::unordered_map<syntax::NameId, std::size_t> types_;
  std::size_t firstBuiltin_ = 0;
  File* file_ = nullptr;
  std::size_t routine_ = nowhere;
  std::uint32_t bodyEnd_ = 0;
  std::uint32_t openEnd_ = 0;
  const Expression* lastValue_ = nullptr; ///< The names of `int a, b = 3` share one.
};

} // namespace

SourceUnit::SourceUnit(std::string text, const std::string& path, const CompileOptions& options)
    : analysis_(syntax::analyze(std::move(text), path, options)) {
  TreeReader(*analysis_, *this).run(options);
  sortMentions();
}

Range SourceUnit::leadUpTo(std::size_t file, std::uint32_t offset) const {
  Range lead{0, offset};
  for (const Symbol& symbol : analysis_->files[file].declarations) {
    if (symbol.range.begin < offset) lead.begin = symbol.range.begin;
  }
  return lead;
}

std::unique_ptr<Unit> analyzeSource(std::string text, const std::string& path, const CompileOptions& options) {
  return std::make_unique<SourceUnit>(std::move(text), path, options);
}

} // namespace pxd::lsp
