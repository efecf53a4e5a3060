#pragma once

#include "token_reader.hpp"

#include <pxd/detail/assembly_analysis.hpp>
#include <pxd/detail/module_builder.hpp>
#include <pxd/detail/text.hpp>
#include <pxd/verifier.hpp>

#include <map>

namespace pxd::assembly {

/// Turns one file's tokens into a verified module.
class Parser {
public:
  Parser(const detail::SourceText& source, std::vector<Token> tokens)
      : source_(source), in_(std::move(tokens), builder_.module().types) {}

  Analysis run();

private:
  static constexpr std::size_t mostMistakes = 100;

  struct Use {
    const Token* name;
    std::uint32_t offset;
  };

  struct RoutineUse {
    const Token* name;
    bool isProgram;
    std::size_t user;
  };

  /// Where a routine stands in the text, for the verifier's messages.
  struct RoutineTokens {
    const Token* header = nullptr;
    std::map<std::uint32_t, const Token*> opcodes = {}; ///< By offset.
    bool damaged = false;
  };

  /// Name to slot. Of equal names, the last one hides the others.
  using SlotNames = std::multimap<std::string, std::uint32_t>;

  struct OpenLocal {
    std::size_t index; ///< Among the routine's locals.
    SlotNames::iterator name;
    std::size_t mention;
  };

  /// What is known only while a routine is open.
  struct OpenRoutine {
    Routine routine;
    RoutineTokens tokens;
    std::size_t firstMention = 0;
    std::map<std::string, std::uint32_t> labels = {};
    SlotNames slotNames = {};
    std::multimap<std::uint32_t, OpenLocal> openLocals = {}; ///< By slot.
    std::vector<Use> jumps = {};
    std::uint32_t highestSlot = 0;
    bool hasLocalLimit = false;
    bool hasTrigger = false;
  };

  // assembler.cpp: the file as a whole
  template <class Action> void attempt(std::size_t start, Action action);
  template <class Action> void forEachDeclaration(std::initializer_list<std::string_view> directives, Action action);
  void readDeclarations();
  void statement();
  void checkNames();
  Result<VerifiedModule> finish();
  OpenRoutine& current(const Token& user);
  /// Reads a name, and lists it among the mentions.
  const Token& readUse(Mention::Kind kind, std::string_view wanted);
  const Token& readNewName(Mention::Kind kind, std::string_view wanted);
  void noteDeclaration(Mention::Kind kind, std::size_t name);
  /// Gives the name the next number. `kind` is for the mistake of having it twice.
  static void define(std::map<std::string, std::uint32_t>& names, const Token& name, std::string_view kind);

  // type_parser.cpp
  Type declareEnum();
  /// Gives the token at which each field's first value starts, or 0 where it has none.
  std::vector<std::size_t> readFields(Type structure);
  void skipFirstValue();
  Literal readFirstValue(Type type, std::uint32_t nesting);

  // directive_parser.cpp
  void directive(const Token& token);
  void routineDirective(const Token& token);
  void declareExtern();
  void declareGlobal(bool constant);
  void declareConstant();
  void declareLocal(OpenRoutine& open);
  void endLocal(OpenRoutine& open);
  void beginRoutine(const Token& header, bool isProgram);
  void readClassicSignature(Routine& routine);
  /// `after` is the position of the first token that is not the routine's.
  void endRoutine(std::size_t after);
  void abandonRoutine(std::size_t after);

  // instruction_parser.cpp
  void label(const Token& name);
  void instruction(const Token& name);
  void readLineMark(const Token& opcode);
  void readOperand(Instruction& instruction);
  void readPlace(Instruction& instruction);
  void readSteps(Instruction& instruction);
  std::uint32_t readField(Type holder);
  std::uint32_t readConstant(Type type);
  std::uint32_t readRoutineName(bool isProgram);
  std::uint32_t readSlot();
  template <class Names> std::uint32_t readDeclared(const Names& names, Mention::Kind mentioned);
  Opcode opcodeNamed(const Token& name) const;

  const detail::SourceText& source_;
  detail::ModuleBuilder builder_;
  TokenReader in_;
  std::vector<Mistake> mistakes_;
  std::vector<Mention> mentions_;
  std::optional<OpenRoutine> open_;
  std::map<std::size_t, std::size_t> declarations_; ///< From the token at which each starts to the one after it.
  std::map<std::string, std::uint32_t> externs_;
  std::map<std::string, std::uint32_t> globals_;
  std::map<std::string, std::uint32_t> functions_;
  std::map<std::string, std::uint32_t> programs_;
  std::vector<RoutineUse> routineUses_;
  std::vector<RoutineTokens> routines_;
  bool ownLines_ = true;       ///< The line table points at this file, until a directive says otherwise.
  bool needsLineMark_ = false; ///< No opcode has followed the latest `.source`.
  bool declarationsWhole_ = true;
};

} // namespace pxd::assembly
