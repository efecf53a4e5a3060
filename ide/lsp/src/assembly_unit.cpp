// Assembly for the editor: its names as the assembler has read them, and what may stand at the cursor.

#include "unit.hpp"

#include <pxd/detail/assembly_analysis.hpp>
#include <pxd/detail/assembly_directives.hpp>
#include <pxd/detail/listing.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace pxd::lsp {
namespace {

using assembly::Token;

enum class Part : std::uint8_t {
  label,
  slot,
  type,
  value,
  count,
  function,
  program,
  host,
  global,
  opcode,
  owner,
  variable
};
constexpr std::string_view partNames[] = {"LABEL",   "SLOT",   "TYPE",   "VALUE",  "COUNT",       "FUNCTION",
                                          "PROGRAM", "EXTERN", "GLOBAL", "OPCODE", "TYPE|global", "VARIABLE"};

/// What is written after an opcode. A place may have a number of indices too.
std::vector<Part> partsOf(Operand operand) {
  switch (operand) {
  case Operand::none: return {};
  case Operand::jump: return {Part::label};
  case Operand::slot: return {Part::slot};
  case Operand::typedSlot: return {Part::type, Part::slot};
  case Operand::slotAmount: return {Part::slot, Part::value};
  case Operand::intConstant:
  case Operand::floatConstant:
  case Operand::stringConstant: return {Part::value};
  case Operand::function: return {Part::function};
  case Operand::program: return {Part::program};
  case Operand::host: return {Part::host};
  case Operand::global: return {Part::global};
  case Operand::type: return {Part::type};
  case Operand::count: return {Part::count};
  case Operand::typeCount: return {Part::type, Part::count};
  case Operand::place: return {Part::owner, Part::variable};
  case Operand::update: return {Part::opcode, Part::owner, Part::variable};
  case Operand::typedFunction: return {Part::type, Part::function};
  }
  return {};
}

std::string describeStack(std::string_view letters) {
  std::string text;
  for (const char letter : letters) text += (text.empty() ? "" : ", ") + toString(typeOfLetter(letter));
  return text.empty() ? "nothing" : text;
}

Declaration declarationOf(const OpcodeInfo& opcode) {
  Declaration made{Kind::opcode, std::string(opcode.name), std::string(opcode.name)};
  for (const Part part : partsOf(opcode.operand)) {
    const std::size_t begin = made.signature.size() + 1;
    made.signature.append(" ").append(partNames[static_cast<std::size_t>(part)]);
    made.parameters.push_back(rangeOf(begin, made.signature.size()));
  }
  if (opcode.operand == Operand::place || opcode.operand == Operand::update) made.signature += " [INDICES]";
  made.summary = opcode.summary;
  if (std::string(opcode.pops).append(opcode.pushes).find('*') == std::string::npos)
    made.summary += fmt::format("\nPops {}; pushes {}.", describeStack(opcode.pops), describeStack(opcode.pushes));
  return made;
}

Range extentOf(const Token& token) { return {token.offset, token.offset + token.length}; }

/// The first of its `declarations` are the opcodes, by number.
class AssemblyUnit final : public Unit {
public:
  AssemblyUnit(std::string text, const std::string& path, std::string key)
      : source_(path, std::move(text)), analysis_(assembly::analyze(source_)) {
    files.emplace_back(source_, std::move(key));
    for (const OpcodeInfo& opcode : opcodeTable) declarations.push_back(declarationOf(opcode));
    readProblems();
    readMentions();
    sortMentions();
  }

  Completions complete(std::size_t file, std::uint32_t offset) const override {
    Completions found;
    const std::optional<Cursor> cursor = cursorAt(offset);
    if (!cursor) return found;
    found.replaces = cursor->typed;
    const auto addNames = [&](std::initializer_list<Kind> kinds) {
      offer(found, file, offset, kinds);
      for (Completion& item : found.items) item.text = detail::nameText(item.text);
    };
    if (cursor->statement == nullptr) {
      if (!files[0].textOf(cursor->typed).starts_with('.')) addNames({Kind::opcode});
      for (const std::string_view directive : assembly::triggerDirectives) found.addWords({directive});
      for (const std::string_view directive : assembly::otherDirectives) found.addWords({directive});
      return found;
    }
    const Token& previous = *cursor->previous;
    const Part part = partAt(*cursor);
    switch (part) {
    case Part::value:
    case Part::count: break;
    case Part::label: addNames({Kind::label}); break;
    case Part::function: addNames({Kind::function}); break;
    case Part::program: addNames({Kind::program}); break;
    case Part::host: addNames({Kind::host}); break;
    case Part::opcode: addNames({Kind::opcode}); break;
    case Part::global:
    case Part::slot:
    case Part::variable:
      if (part == Part::global || (part == Part::variable && previous.is("global"))) {
        addNames({Kind::global, Kind::constant});
      } else {
        addNames({Kind::local, Kind::parameter});
      }
      break;
    case Part::owner: found.addWords({"global"}); [[fallthrough]];
    case Part::type:
      found.addTypeWords();
      if (previous.is(".extern")) found.addWords({"latent"});
      if (previous.is(".extern") || previous.is("latent") || previous.is(".function")) found.addWords({"void"});
      break;
    }
    return found;
  }

  std::optional<Call> callAt(std::size_t /*file*/, std::uint32_t offset) const override {
    const std::optional<Cursor> cursor = cursorAt(offset);
    if (!cursor || cursor->statement == nullptr || cursor->statement->isDirective()) return std::nullopt;
    return Call{&declarations[static_cast<std::size_t>(*findOpcode(cursor->statement->text))], cursor->operands};
  }

  std::vector<std::uint32_t> findUnreadUses(std::size_t /*file*/, std::string_view name) const override {
    std::vector<std::uint32_t> uses;
    if (analysis_.module) return uses;
    for (const Token& token : analysis_.tokens) {
      if (token.kind == Token::invalid ? hasWord(files[0].textOf(extentOf(token)), name)
                                       : token.is(name) && files[0].mentionAt(token.offset) == nullptr)
        uses.push_back(token.offset);
    }
    return uses;
  }

  bool isAssembly() const override { return true; }

private:
  struct Cursor {
    Range typed;                      ///< Of the word at the cursor.
    const Token* statement = nullptr; ///< The opcode or directive that the word belongs to. Null if it starts one.
    std::size_t operands = 0;         ///< Those between the two. Of a directive, each token counts.
    const Token* previous = nullptr;  ///< The statement's last token before the word.
  };

  /// Gives nothing if the cursor is in a comment or a string.
  std::optional<Cursor> cursorAt(std::uint32_t offset) const {
    const std::vector<Token>& tokens = analysis_.tokens;
    const std::string_view line = source_.line(source_.lineOf(offset));
    const auto lineStart = static_cast<std::uint32_t>(line.data() - source_.text().data());
    const auto firstFrom = [&](std::uint32_t start) {
      return std::partition_point(tokens.begin(), tokens.end() - 1, [&](auto& each) { return each.offset < start; });
    };
    const auto first = firstFrom(lineStart);
    auto end = firstFrom(offset);
    Cursor cursor{{offset, offset}};
    const std::uint32_t reached = end == tokens.begin() ? 0 : extentOf(end[-1]).end;
    if (reached < offset || end == tokens.begin()) {
      const std::string_view gap = files[0].textOf({std::max(reached, lineStart), offset});
      if (gap.find_first_of(";/") != std::string_view::npos) return std::nullopt;
    } else if (end[-1].kind == Token::word) {
      cursor.typed.begin = (--end)->offset;
    } else if (end[-1].kind != Token::mark) {
      return std::nullopt;
    }

    for (auto token = first; token < end; ++token) {
      const std::optional<Opcode> opcode = token->kind == Token::word ? findOpcode(token->text) : std::nullopt;
      if (token[1].is(":") || (!opcode && !token->isDirective())) continue;
      const Token* last = &*token;
      const std::size_t wanted = opcode ? partsOf(info(*opcode).operand).size() : SIZE_MAX;
      std::size_t operands = 0;
      for (; operands < wanted && last + 1 < &*end; ++operands) {
        const Token* next = opcode ? lastOfOperand(last + 1, &*end) : last + 1;
        if (next == &*end) return Cursor{cursor.typed, &*token, operands, &end[-1]};
        last = next;
      }
      if (operands < wanted) return Cursor{cursor.typed, &*token, operands, last};
      token += last - &*token;
    }
    return cursor;
  }

  /// An operand is one token, but for a type such as `map(int, Item)[]`. Gives `end` if it is not closed before that.
  static const Token* lastOfOperand(const Token* token, const Token* end) {
    if ((token->is("map") || token->is("function")) && token + 1 < end && token[1].is("(")) {
      ++token;
      for (int open = 1; open > 0 && ++token < end;) open += token->is("(") ? 1 : token->is(")") ? -1 : 0;
    }
    return token + 1 < end && token[1].kind == Token::word && token[1].text.starts_with('[') ? token + 1 : token;
  }

  static Part partAt(const Cursor& cursor) {
    const Token& statement = *cursor.statement;
    if (!statement.isDirective()) return partsOf(info(*findOpcode(statement.text)).operand)[cursor.operands];
    const Token& previous = *cursor.previous;
    for (const std::string_view before :
         {".function", ".extern", "latent", ".global", ".const", ".constant", ".type", "ref", "(", ","}) {
      if (previous.is(before)) return Part::type;
    }
    if (statement.is(".local") && cursor.operands == 1) return Part::type;
    return previous.is(".end_local") ? Part::slot : previous.is("call") ? Part::function : Part::value;
  }

  void readProblems() {
    if (analysis_.module) return;
    const Error& error = analysis_.module.error();
    if (error.diagnostics.empty()) files[0].problems.push_back({Severity::error, {}, error.message});
    const std::string_view text = source_.text();
    const auto advance = [&](std::size_t at, std::uint32_t characters) {
      for (; characters > 0 && at < text.size(); --characters) at += detail::firstCharacter(text.substr(at)).size();
      return at;
    };
    for (const Diagnostic& each : error.diagnostics) {
      const auto lineStart = static_cast<std::size_t>(source_.line(each.line).data() - text.data());
      const std::size_t begin = advance(lineStart, each.column - 1);
      files[0].problems.push_back({each.severity, rangeOf(begin, advance(begin, each.length)), each.message});
    }
  }

  /// Two mentions mean the same declaration if their keys are equal.
  using NameKey = std::tuple<assembly::Mention::Kind, std::size_t, std::string_view>;
  NameKey keyOf(const assembly::Mention& mention) const {
    using Own = assembly::Mention;
    return {mention.kind == Own::parameter ? Own::local : mention.kind,
            mention.kind <= Own::parameter ? mention.routine : 0, analysis_.tokens[mention.name].text};
  }

  void readMentions() {
    const std::vector<Token>& tokens = analysis_.tokens;
    std::vector<Mention>& mentions = files[0].mentions;
    std::map<NameKey, std::vector<std::size_t>> named;
    std::vector<bool> isName(tokens.size());
    std::size_t routine = nowhere;
    for (const assembly::Mention& mention : analysis_.mentions) {
      isName[mention.name] = true;
      if (!mention.declares) continue;
      const std::size_t index = declarations.size();
      declare(mention, routine);
      if (mention.kind >= assembly::Mention::function) routine = index;
      named[keyOf(mention)].push_back(index);
      mentions.push_back({extentOf(tokens[mention.name]), index, true});
    }
    for (const assembly::Mention& mention : analysis_.mentions) {
      const auto found = mention.declares ? named.end() : named.find(keyOf(mention));
      if (found == named.end()) continue;
      const Range range = extentOf(tokens[mention.name]);
      const auto meant = std::find_if(found->second.rbegin(), found->second.rend(), [&](std::size_t index) {
        return mention.kind != assembly::Mention::local || touches(declarations[index].scope, range.begin);
      });
      if (meant != found->second.rend()) mentions.push_back({range, *meant});
    }
    for (std::size_t i = 0; i < tokens.size(); ++i) {
      if (isName[i] || tokens[i].kind != Token::word) continue;
      if (const std::optional<Opcode> opcode = findOpcode(tokens[i].text))
        mentions.push_back({extentOf(tokens[i]), static_cast<std::size_t>(*opcode)});
    }
  }

  /// `routine` is the latest that has been declared.
  void declare(const assembly::Mention& mention, std::size_t routine) {
    constexpr Kind kinds[] = {Kind::label, Kind::local,    Kind::parameter, Kind::global,
                              Kind::host,  Kind::function, Kind::program};
    const std::vector<Token>& tokens = analysis_.tokens;
    const Token& name = tokens[mention.name];
    const Kind kind = tokens[mention.first].is(".const") ? Kind::constant : kinds[mention.kind];
    const Range head = kind == Kind::parameter
                           ? Range{tokens[mention.name - 1].offset, extentOf(name).end}
                           : Range{tokens[mention.first].offset, extentOf(tokens[mention.last]).end};
    Declaration& added = declarations.emplace_back(
        Declaration{kind, name.text, detail::printable(files[0].textOf(head), "\t"), 0, extentOf(name), head});
    if (mention.after > mention.last && (kind == Kind::function || kind == Kind::program))
      added.range.end = extentOf(tokens[mention.after - 1]).end;
    if (kind > Kind::label) return;
    const bool lastsToEnd = mention.after == 0 || tokens[mention.after].kind == Token::end;
    added.scope = rangeOf(head.end, lastsToEnd ? source_.text().size() : tokens[mention.after].offset - 1);
    if (routine == nowhere || !touches(declarations[routine].range, head.begin)) return;
    added.parent = routine;
    if (kind == Kind::label) added.scope.begin = declarations[routine].range.begin;
  }

  detail::SourceText source_;
  assembly::Analysis analysis_;
};

} // namespace

std::unique_ptr<Unit> analyzeAssembly(std::string text, const std::string& path, std::string key) {
  return std::make_unique<AssemblyUnit>(std::move(text), path, std::move(key));
}

} // namespace pxd::lsp
