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
  case Symbol::host: return Kind::host;
  case Symbol::program: return Kind::program;
  case Symbol::enumeration: return Kind::enumeration;
  case Symbol::member: return Kind::member;
  default: return Kind::local;
  }
}

class TreeReader {
public:
  TreeReader(const syntax::Analysis& analysis, Unit& unit) : analysis_(analysis), unit_(unit) {}

  void run(const CompileOptions& options) {
    std::unordered_map<std::string, std::size_t> byKey;
    for (const syntax::SourceFile& file : analysis_.files) {
      files_[&file] = unit_.files.size();
      const std::string key = options.identifyImport(file.source.name());
      byKey.emplace(key, unit_.files.size());
      unit_.files.emplace_back(file.source, key);
    }
    for (const syntax::Message& message : analysis_.messages)
      unit_.files[files_[message.file]].problems.push_back({message.severity, message.range, message.text});

    for (const Symbol* symbol : analysis_.declarations) declareOutermost(*symbol);
    // The built-in functions come after the script's own, which hide them.
    firstBuiltin_ = unit_.declarations.size();
    for (const syntax::BuiltinInfo& builtin : syntax::builtinTable) declareBuiltin(builtin);
    declareBuiltin(sleepInfo);
    declareBuiltin(setIntInfo);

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

  std::size_t declare(const Symbol& symbol, std::size_t parent, Range scope = {}) {
    if (symbol.name.id == 0) return nowhere;
    const std::size_t index = unit_.declarations.size();
    Declaration& added = unit_.declarations.emplace_back(
        Declaration{kindOf(symbol), std::string(analysis_.names[symbol.name.id]), analysis_.signatureOf(symbol),
                    files_[symbol.file], symbol.name.range, symbol.range, scope, parent});
    if (symbol.kind >= Symbol::function && symbol.kind <= Symbol::program)
      added.parameters = parametersIn(added.signature);
    added.signature += suffixOf(symbol);
    indices_[&symbol] = index;
    const bool repeats = symbol.kind == Symbol::host && symbol.hidden != nullptr && symbol.hidden->kind == Symbol::host;
    unit_.files[added.file].mentions.push_back({symbol.name.range, repeats ? indices_[symbol.hidden] : index, true});
    return index;
  }

  void declareOutermost(const Symbol& symbol) {
    const std::size_t index = declare(symbol, nowhere);
    if (symbol.kind != Symbol::enumeration || index == nowhere) return;
    enumerations_.emplace(symbol.name.id, index);
    for (const Symbol& member : symbol.members) declare(member, index);
  }

  void declareBuiltin(const syntax::BuiltinInfo& builtin) {
    Declaration& added = unit_.declarations.emplace_back(
        Declaration{Kind::builtin, std::string(builtin.name), std::string(builtin.signature)});
    added.parameters = parametersIn(builtin.signature);
    added.summary = builtin.summary;
  }

  void readOutermost(const Symbol& symbol) {
    readHead(symbol);
    if (symbol.kind == Symbol::global || symbol.kind == Symbol::enumeration) return;
    const auto own = indices_.find(&symbol);
    routine_ = own == indices_.end() ? nowhere : own->second;
    bodyEnd_ = symbol.range.end;
    const auto fileEnd = static_cast<std::uint32_t>(file_->source->text().size());
    openEnd_ = !symbol.bodyDamaged ? bodyEnd_ : symbol.next == nullptr ? fileEnd : symbol.next->range.begin;
    for (const Symbol& parameter : symbol.members) readVariable(parameter, parameter.range.end, bodyEnd_);
    if (symbol.body != nullptr) read(*symbol.body, bodyEnd_);
  }

  void readHead(const Symbol& symbol) {
    readType(symbol.written.base);
    if (symbol.value != nullptr && std::exchange(lastValue_, symbol.value) != symbol.value) read(*symbol.value);
  }

  void readVariable(const Symbol& variable, std::uint32_t from, std::uint32_t until) {
    readHead(variable);
    if (variable.damaged) { // The rest of its line may still become its first value.
      const std::string& text = file_->source->text();
      from = static_cast<std::uint32_t>(std::min(text.find('\n', variable.range.end), text.size()) + 1);
    }
    declare(variable, routine_, {from, until >= bodyEnd_ ? openEnd_ : until - 1});
  }

  void readType(syntax::Name name) {
    if (const auto found = enumerations_.find(name.id); found != enumerations_.end()) {
      file_->mentions.push_back({name.range, found->second});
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
    if (statement.kind == Statement::block || statement.kind == Statement::forEach) blockEnd = statement.range.end;
    const bool isForEach = statement.kind == Statement::forEach;
    for (const Symbol& variable : statement.variables)
      readVariable(variable, isForEach ? statement.value->range.end + 1 : variable.range.end + 1, blockEnd);
    for (const Statement& child : statement.children) {
      const bool endsWithLoop =
          statement.kind == Statement::forLoop && !child.variables.empty() && !child.variables[0].lingers;
      read(child, endsWithLoop ? statement.range.end : blockEnd);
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
    } else if (kind == Expression::variable || kind == Expression::member || kind == Expression::call ||
               kind == Expression::spawn) {
      if (const auto found = indices_.find(expression.symbol); found != indices_.end()) {
        file_->mentions.push_back({expression.name.range, found->second});
      } else {
        ++file_->unknownNames;
      }
    }
    for (const Expression& operand : expression.operands) read(operand);
  }

  const syntax::Analysis& analysis_;
  Unit& unit_;
  std::unordered_map<const syntax::SourceFile*, std::size_t> files_;
  std::unordered_map<const Symbol*, std::size_t> indices_;
  std::unordered_map<syntax::NameId, std::size_t> enumerations_;
  std::size_t firstBuiltin_ = 0;
  File* file_ = nullptr;
  std::size_t routine_ = nowhere;
  std::uint32_t bodyEnd_ = 0;
  std::uint32_t openEnd_ = 0;             ///< A body that may lack its `}` lasts to the next declaration.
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
