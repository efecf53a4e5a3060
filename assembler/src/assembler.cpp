#include "assembly_parser.hpp"

#include <pxd/assembler.hpp>
#include <pxd/detail/files.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace pxd {
namespace assembly {

template <class Action> void Parser::attempt(std::size_t start, Action action) {
  const std::size_t known = mentions_.size();
  try {
    action();
  } catch (Mistake& mistake) {
    mistakes_.push_back(std::move(mistake));
    if (open_) open_->tokens.damaged = true;
    in_.skipLine();
  }
  for (std::size_t i = known; i < mentions_.size(); ++i) {
    mentions_[i].first = start;
    mentions_[i].last = in_.position() - 1;
  }
}

const Token& Parser::readUse(Mention::Kind kind, std::string_view wanted) {
  const Token& name = in_.name(wanted);
  mentions_.push_back({kind, false, in_.position() - 1, routines_.size()});
  return name;
}

const Token& Parser::readNewName(Mention::Kind kind, std::string_view wanted) {
  const Token& name = in_.name(wanted);
  noteDeclaration(kind, in_.position() - 1);
  return name;
}

void Parser::noteDeclaration(Mention::Kind kind, std::size_t name) {
  mentions_.push_back({kind, true, name, routines_.size()});
}

void Parser::define(std::map<std::string, std::uint32_t>& names, const Token& name, std::string_view kind) {
  if (!names.try_emplace(name.text, static_cast<std::uint32_t>(names.size())).second) {
    throw Mistake{&name, fmt::format("there is already {} '{}'; rename one of them", kind, name.text)};
  }
}

Parser::OpenRoutine& Parser::current(const Token& user) {
  if (open_) return *open_;
  throw Mistake{&user, fmt::format("'{}' stands outside any routine; put it after a .program or .function", user.text)};
}

/// Calls `action` after each of these directives, wherever it stands. The pass over the statements skips what it read.
template <class Action>
void Parser::forEachDeclaration(std::initializer_list<std::string_view> directives, Action action) {
  for (in_.seek(0); in_.peek().kind != Token::end && mistakes_.size() < mostMistakes;) {
    const std::size_t start = in_.position();
    if (std::any_of(directives.begin(), directives.end(), [&](std::string_view each) { return in_.accept(each); })) {
      attempt(start, [&] { action(start); });
      declarations_[start] = in_.position();
    } else {
      in_.seek(start + 1);
    }
  }
}

/// Anything can be used above its declaration. So each pass reads what the next one needs: the names of types, their
/// order, the fields of structs, the first values of those, and last the externs and globals.
void Parser::readDeclarations() {
  TypeTable& types = builder_.module().types;
  std::map<std::size_t, std::uint32_t> entries; // By the token at which each is declared.
  forEachDeclaration({".enum", ".struct"}, [&](std::size_t start) {
    const bool isEnum = in_.previous().is(".enum");
    entries[start] =
        (isEnum ? declareEnum() : in_.declareType(in_.name("the struct's name"), TypeKind::structure)).entry();
  });
  forEachDeclaration({".type"}, [&](std::size_t start) {
    const Type type = in_.type();
    if (type.kind() != TypeKind::map && type.kind() != TypeKind::function)
      throw Mistake{&in_.previous(), ".type takes a map or a function type, such as map(string, int)"};
    entries[start] = type.entry();
  });
  std::vector<std::uint32_t> order;
  order.reserve(entries.size());
  for (const auto& declared : entries) order.push_back(declared.second);
  in_.putFirst(order);

  std::vector<std::pair<Type, std::vector<std::size_t>>> firstValues;
  forEachDeclaration({".struct"}, [&](std::size_t start) {
    if (!entries.contains(start)) return in_.skipLine();
    const Type structure = in_.typeNamed(in_.next());
    firstValues.emplace_back(structure, readFields(structure));
  });
  for (const auto& [structure, starts] : firstValues) {
    for (std::size_t field = 0; field < starts.size() && mistakes_.size() < mostMistakes; ++field) {
      if (starts[field] == 0) continue;
      TypeMember& member = types.entries[structure.entry()].members[field];
      in_.seek(starts[field]);
      attempt(starts[field], [&] { member.first = readFirstValue(member.type, 1); });
    }
  }

  forEachDeclaration({".extern", ".global", ".const"}, [&](std::size_t) {
    in_.previous().is(".extern") ? declareExtern() : declareGlobal(in_.previous().is(".const"));
  });
  in_.seek(0);
  declarationsWhole_ = mistakes_.empty();
}

void Parser::statement() {
  if (const auto declaration = declarations_.find(in_.position()); declaration != declarations_.end()) {
    in_.seek(declaration->second);
    return;
  }
  const Token& token = in_.next();
  if (token.kind != Token::word) {
    throw Mistake{&token, "expected an opcode, a label or a directive here; remove this, or put its opcode before it"};
  }
  if (in_.accept(":")) {
    label(token);
  } else if (token.isDirective()) {
    directive(token);
  } else {
    instruction(token);
  }
}

void Parser::checkNames() {
  for (const auto& [name, isProgram, user] : routineUses_) {
    const auto& known = isProgram ? programs_ : functions_;
    if (known.contains(name->text) || mistakes_.size() >= mostMistakes) continue;
    detail::Suggestion suggestion(name->text);
    for (const auto& entry : known) suggestion.consider(entry.first);
    const char* kind = isProgram ? "program" : "function";
    std::string hint = suggestion.hint(fmt::format("; define it with .{}", kind));
    if (!isProgram && programs_.contains(name->text)) hint = "; it is a program, so start it with spawn";
    if (!isProgram && externs_.contains(name->text)) hint = "; it is an extern, so use call_host";
    mistakes_.push_back({name, fmt::format("there is no {} '{}'{}", kind, name->text, hint)});
    if (user < routines_.size()) routines_[user].damaged = true;
  }
}

Result<VerifiedModule> Parser::finish() {
  Module& module = builder_.module();
  module.origin = source_.name();
  // Mistakes in declarations would echo all through the verifier. Otherwise it is heard on the routines that have none.
  if (declarationsWhole_) {
    std::vector<Problem> problems;
    Result<VerifiedModule> verified = verify(std::move(module), &problems);
    if (mistakes_.empty() && (verified || !problems.front().routine)) return verified;
    for (Problem& problem : problems) {
      if (!problem.routine || routines_[*problem.routine].damaged) continue;
      const RoutineTokens& routine = routines_[*problem.routine];
      const auto opcode = routine.opcodes.find(problem.offset.value_or(UINT32_MAX));
      mistakes_.push_back(
          {opcode == routine.opcodes.end() ? routine.header : opcode->second, std::move(problem.message)});
    }
  }
  std::stable_sort(mistakes_.begin(), mistakes_.end(),
                   [](const Mistake& a, const Mistake& b) { return a.token < b.token; });
  mistakes_.resize(std::min(mistakes_.size(), mostMistakes));
  if (const std::string note = fmt::format(" (that makes {}; any more are not shown)", mostMistakes);
      mistakes_.size() == mostMistakes && !mistakes_.back().message.ends_with(note))
    mistakes_.back().message += note;
  std::vector<Diagnostic> diagnostics;
  for (const Mistake& mistake : mistakes_) {
    diagnostics.push_back(
        source_.diagnose(Severity::error, mistake.token->offset, mistake.token->length, mistake.message));
  }
  return toError(std::move(diagnostics));
}

Analysis Parser::run() {
  builder_.setSource(source_.name());
  readDeclarations();
  while (in_.peek().kind != Token::end && mistakes_.size() < mostMistakes)
    attempt(in_.position(), [&] { statement(); });
  if (in_.peek().kind == Token::end) {
    abandonRoutine(in_.position());
    checkNames();
  } else {
    declarationsWhole_ = false;
  }
  return {finish(), in_.release(), std::move(mentions_)};
}

Analysis analyze(const detail::SourceText& source) {
  // A string that runs past its line is nearly always a missing quote, and its messages are clearest when it is
  // read as one. But classic strings may hold line breaks, so that reading gets its turn too.
  Analysis result = Parser(source, tokenize(source.text(), false)).run();
  const auto isInvalid = [](const Token& token) { return token.kind == Token::invalid; };
  if (result.module || std::none_of(result.tokens.begin(), result.tokens.end(), isInvalid)) return result;
  Analysis retried = Parser(source, tokenize(source.text(), true)).run();
  return std::move(retried.module ? retried : result);
}

} // namespace assembly

Result<VerifiedModule> assemble(std::string_view text, std::string_view file) {
  Result<std::string> decoded = detail::decodeText(text, file);
  if (!decoded) return decoded.error();
  return assembly::analyze(detail::SourceText(std::string(file), std::move(*decoded))).module;
}

Result<VerifiedModule> assembleFile(const std::string& path) {
  const Result<std::string> text = detail::readFile(path);
  if (!text) return text.error();
  return assemble(*text, path);
}

} // namespace pxd
