#include "assembly_parser.hpp"

#include <pxd/detail/assembly_directives.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace pxd::assembly {
namespace {

Type signatureLetter(const Token& token, char letter) {
  if (letter == 'I') return Type::integer;
  if (letter == 'B') return Type::boolean;
  if (letter == 'S') return Type::string;
  throw Mistake{&token, "a signature like name(IS)V has only the letters I, B and S, and V for no result; "
                        "or spell it out: .function void name(int a, float b)"};
}

std::string_view endOf(const Routine& routine) { return routine.isProgram ? ".end_program" : ".end_function"; }

} // namespace

void Parser::directive(const Token& token) {
  if (token.is(".function") || token.is(".program")) {
    beginRoutine(token, token.is(".program"));
  } else if (token.is(".constant")) {
    declareConstant();
  } else if (token.is(".source")) {
    builder_.setSource(in_.string("a file's name"));
    ownLines_ = false;
    needsLineMark_ = true;
  } else if (token.is(".no_lines")) {
    if (builder_.offset() != 0) throw Mistake{&token, ".no_lines applies to the whole file; move it to the top"};
    ownLines_ = false;
  } else {
    routineDirective(token);
  }
}

void Parser::routineDirective(const Token& token) {
  const auto* trigger = std::find(triggerDirectives.begin(), triggerDirectives.end(), token.text);
  if (trigger == triggerDirectives.end() &&
      std::count(otherDirectives.begin(), otherDirectives.end(), token.text) == 0) {
    detail::Suggestion suggestion(token.text);
    for (const std::string_view known : triggerDirectives) suggestion.consider(known);
    for (const std::string_view known : otherDirectives) suggestion.consider(known);
    const std::string& meant = suggestion.best();
    // Carrying out a mistyped start or end spares every line after it a message.
    const Mistake mistake{&token, fmt::format("there is no directive '{}'{}", token.text,
                                              suggestion.hint("; the assembly reference lists them all"))};
    if (open_ && meant == endOf(open_->routine)) endRoutine(in_.position());
    if (meant == ".function" || meant == ".program") {
      mistakes_.push_back(mistake);
      beginRoutine(token, meant == ".program");
      return;
    }
    throw Mistake(mistake);
  }

  OpenRoutine& open = current(token);
  Routine& routine = open.routine;
  if (trigger != triggerDirectives.end()) {
    if (!routine.isProgram)
      throw Mistake{&token, "a function cannot have a trigger; make it a .program, or remove this"};
    if (std::exchange(open.hasTrigger, true))
      throw Mistake{&token, "this program already has a trigger; keep one of them"};
    routine.trigger = static_cast<Trigger>(trigger - triggerDirectives.begin());
    if (routine.trigger > Trigger::init || in_.peek().kind == Token::string)
      routine.subject = in_.string("the trigger's subject");
  } else if (token.is(".limit_locals")) {
    routine.localLimit = in_.count("the number of slots plus one", maxSlot + 1);
    open.hasLocalLimit = true;
  } else if (token.is(".limit_stack")) {
    routine.stackLimit = in_.count("the stack's depth", Routine::automatic - 1);
  } else if (token.is(".budget")) {
    routine.budget = static_cast<std::uint32_t>(in_.integer("a number of opcodes", 1, INT32_MAX));
  } else if (token.is(".export")) {
    routine.isExported = true;
  } else if (token.is(".local")) {
    declareLocal(open);
  } else if (token.is(".end_local")) {
    endLocal(open);
  } else {
    const std::string_view expected = endOf(routine);
    endRoutine(in_.position());
    if (!token.is(expected)) throw Mistake{&token, fmt::format("this is the wrong end; did you mean '{}'?", expected)};
  }
}

void Parser::declareExtern() {
  Extern declaration;
  declaration.latent = in_.accept("latent");
  declaration.result = in_.type(true);
  const Token& name = readNewName(Mention::host, "the extern's name");
  define(externs_, name, "an extern");
  declaration.name = name.text;
  builder_.module().externs.push_back(declaration);
  builder_.module().externs.back().parameters = in_.parameters();
  if (!in_.peek().startsLine && in_.accept("from"))
    builder_.module().externs.back().module = in_.name("a module's name").text;
}

void Parser::declareGlobal(bool constant) {
  const Type type = in_.type();
  const Token& name = readNewName(Mention::global, "the global's name");
  define(globals_, name, "a global");
  Global& global = builder_.module().globals.emplace_back(Global{name.text, type});
  global.constant = constant;
  if (!in_.accept("=")) return;
  if (in_.accept("call")) {
    const Token& function = readUse(Mention::function, "a function's name");
    routineUses_.push_back({&function, false, SIZE_MAX});
    global.initializer = function.text;
  } else if (!type.info().hasLiteral) {
    throw Mistake{&in_.previous(), fmt::format("{} has no literal; give its first value with '= call function'",
                                               builder_.module().types.describe(type.unnamed()))};
  } else {
    global.value = in_.literal(type);
  }
}

void Parser::declareConstant() {
  const Type type = in_.type();
  if (type != Type::integer && type != Type::real && type != Type::string) {
    throw Mistake{&in_.previous(), "a constant cannot have this type; use int, float or string"};
  }
  builder_.appendConstant(in_.literal(type));
}

void Parser::declareLocal(OpenRoutine& open) {
  const std::uint32_t slot = readSlot();
  const bool constant = in_.accept("const");
  const Type type = in_.type();
  const Token& name = readNewName(Mention::local, "the variable's name");
  open.openLocals.emplace(
      slot, OpenLocal{open.routine.locals.size(), open.slotNames.emplace(name.text, slot), mentions_.size() - 1});
  open.routine.locals.push_back({name.text, slot, type, builder_.offset(), 0, constant});
}

void Parser::endLocal(OpenRoutine& open) {
  const auto [first, last] = open.openLocals.equal_range(readSlot());
  if (first == last)
    throw Mistake{&in_.previous(), "this slot has no name to end; give it one with .local, or remove this"};
  const auto latest = std::prev(last);
  open.routine.locals[latest->second.index].end = builder_.offset();
  mentions_[latest->second.mention].after = in_.position();
  open.slotNames.erase(latest->second.name);
  open.openLocals.erase(latest);
}

void Parser::beginRoutine(const Token& header, bool isProgram) {
  abandonRoutine(in_.position() - 1);
  OpenRoutine& open = open_.emplace(OpenRoutine{{}, {&header}, mentions_.size()});
  Routine& routine = open.routine;
  routine.isProgram = isProgram;
  routine.start = builder_.offset();

  const bool wasWhole = std::exchange(declarationsWhole_, false);
  const bool spelledOut = !isProgram && in_.atResultType();
  if (spelledOut) routine.result = in_.type(true);
  const Token& name = isProgram ? readNewName(Mention::program, "the program's name")
                                : readNewName(Mention::function, "the function's name");
  routine.name = name.text;
  open.tokens.header = &name;
  define(isProgram ? programs_ : functions_, name, isProgram ? "a program" : "a function");
  if (!isProgram && !spelledOut) {
    readClassicSignature(routine);
  } else if (spelledOut || in_.peek().is("(")) {
    std::vector<std::size_t> names;
    routine.parameters = in_.parameters(&names, [&](Type type) { return readFirstValue(type, 1); });
    for (const std::size_t position : names) noteDeclaration(Mention::parameter, position);
  }
  for (const Parameter& parameter : routine.parameters) open.slotNames.emplace(parameter.name, ++open.highestSlot);
  declarationsWhole_ = wasWhole;
}

void Parser::readClassicSignature(Routine& routine) {
  routine.inferParameters = true;
  in_.expect("(");
  if (!in_.accept(")")) {
    const Token& letters = in_.name("the parameters' letters");
    for (auto letter = letters.text.rbegin(); letter != letters.text.rend(); ++letter) {
      routine.parameters.push_back({signatureLetter(letters, *letter)});
    }
    in_.expect(")");
  }
  const Token& result = in_.name("the result's letter, which is I, B, S or V");
  if (!result.is("V")) routine.result = signatureLetter(result, result.text.size() == 1 ? result.text[0] : '?');
}

void Parser::abandonRoutine(std::size_t after) {
  if (!open_) return;
  mistakes_.push_back({open_->tokens.header, fmt::format("'{}' never ends; add {} after its last opcode",
                                                         open_->routine.name, endOf(open_->routine))});
  endRoutine(after);
}

void Parser::endRoutine(std::size_t after) {
  OpenRoutine& open = *open_;
  for (std::size_t i = open.firstMention; i < mentions_.size(); ++i) {
    if (mentions_[i].after == 0) mentions_[i].after = after;
  }
  Routine& routine = open.routine;
  routine.end = builder_.offset();
  if (!open.hasLocalLimit) routine.localLimit = open.highestSlot + 1;
  for (const auto& entry : open.openLocals) routine.locals[entry.second.index].end = routine.end;
  for (const Use& jump : open.jumps) {
    if (const auto label = open.labels.find(jump.name->text); label != open.labels.end()) {
      builder_.patchJump(jump.offset, label->second);
      continue;
    }
    open.tokens.damaged = true;
    if (mistakes_.size() >= mostMistakes) break;
    detail::Suggestion suggestion(jump.name->text);
    for (const auto& known : open.labels) suggestion.consider(known.first);
    mistakes_.push_back(
        {jump.name, fmt::format("there is no label '{}' in '{}'{}", jump.name->text, routine.name,
                                suggestion.hint(fmt::format("; mark the place with '{}:'", jump.name->text)))});
  }
  builder_.module().routines.push_back(std::move(routine));
  routines_.push_back(std::move(open.tokens));
  open_.reset();
}

} // namespace pxd::assembly
