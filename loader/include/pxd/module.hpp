#pragma once

// A module is one script file, compiled: its code, and tables of all that the code names. The compiler, the assembler
// and the readers of binaries each make one, and the verifier decides whether it may run.
//
// A routine is a function or a program. A function is called and returns. A program is started, and each running copy
// of it is an instance. An extern is a function that the engine supplies. An offset is a position in the module's code,
// in bytes.

#include <pxd/opcodes.hpp>
#include <pxd/type_table.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <variant>
#include <vector>

namespace pxd {

/// What starts a program. The numbers are those of the files.
enum class Trigger : std::uint8_t { never, init, click, collide, pickup, event };

PXD_API std::string_view toString(Trigger trigger);

/// The most parameters of a routine, and the most values that one opcode pops.
inline constexpr std::uint32_t maxOperands = 4096;
inline constexpr std::uint32_t maxSlot = 65535;

struct Parameter {
  Type type;
  std::string name = {}; ///< May be empty.
  /// Only of a function. When it returns, the parameter's last value goes back onto the caller's stack, above the
  /// result.
  bool isReference = false;
  /// Only of a routine. It stands in for an argument that the engine or an event leaves out.
  std::optional<Literal> fallback = {};
};

/// The parts that the defaults of a program with a trigger can have together. One event may start many programs.
inline constexpr std::uint32_t maxTriggerDefaultParts = 128;

/// How many arguments must be given, so that only parameters with defaults are left.
inline std::size_t leastArguments(const std::vector<Parameter>& parameters) {
  std::size_t count = parameters.size();
  while (count > 0 && parameters[count - 1].fallback) --count;
  return count;
}

/// The cells that the arguments take.
inline std::uint32_t widthOf(const std::vector<Parameter>& parameters) {
  std::uint32_t cells = 0;
  for (const Parameter& parameter : parameters) cells += parameter.type.width();
  return cells;
}

/// A name for a slot, from the offset `start` up to `end`.
struct LocalName {
  std::string name;
  std::uint32_t slot = 0;
  Type type;
  std::uint32_t start = 0;
  std::uint32_t end = 0;
  bool constant = false; ///< A reload gives it its first value again, if that depends on nothing that changes.
};

/// A function, or the template of a program.
struct Routine {
  /// As `stackLimit`, asks the verifier to fill in the real depth.
  static constexpr std::uint32_t automatic = UINT32_MAX;

  std::string name;
  bool isProgram = false;
  std::vector<Parameter> parameters; ///< They fill the slots from 1.
  Type result;
  /// Classic files only count parameters. The verifier then replaces their types with those that the calls pass.
  bool inferParameters = false;
  Trigger trigger = Trigger::never;
  std::string subject;
  std::uint32_t localLimit = 1;         ///< The number of slots, plus one.
  std::uint32_t stackLimit = automatic; ///< Kept for writing the file again, and never trusted.
  std::uint32_t start = 0;
  std::uint32_t end = 0; ///< One past the last byte.
  std::vector<LocalName> locals;
  std::uint64_t headerPosition = 0; ///< Where this header stands in a binary, for messages.
  std::uint32_t budget = 0;         ///< The opcodes that a program asks for in each frame, or 0.
  bool isExported = false;          ///< Other modules may call this function.
};

/// A function that the engine binds. A property `health` is two of them, named `.health` and `.health=`. The first
/// takes the thing and gives the value, and the second takes both.
struct Extern {
  std::string name;
  std::vector<Parameter> parameters;
  Type result;
  bool latent = false;
  /// Unless empty, this is an *import*: a function that this other module exports. Its name is then `module.function`,
  /// and `latent` says that it can wait.
  std::string module = {};

  bool isImport() const { return !module.empty(); }
  std::string_view importedName() const { return std::string_view(name).substr(module.size() + 1); }
};

/// As scripts declare it: `latent bool walkTo(entity who, float x)`.
PXD_API std::string toString(const Extern& declaration);
/// The same with the names of the types that the table declares. An enum is still an `int`.
PXD_API std::string toString(const Extern& declaration, const TypeTable& types);

struct Global {
  std::string name;
  Type type;
  std::optional<Constant> value = {}; ///< The first value, or else ...
  std::string initializer = {};       ///< ... the function that gives it. With neither, it is zero.
  bool constant = false;              ///< Nothing may change it, and a reload gives it its first value again.
};

/// The code from `offset` up to the next entry came from this line.
struct LineEntry {
  std::uint32_t offset = 0;
  std::uint32_t file = 0; ///< Index among the sources.
  std::uint32_t line = 0;
};

/// A script file's content. Nothing here is trusted until `verify` has accepted it.
struct Module {
  std::vector<std::uint8_t> code;
  std::vector<Constant> constants;
  std::vector<Routine> routines;                            ///< Functions and programs, in file order.
  std::unordered_map<std::string, std::uint32_t> functions; ///< Name to index among the routines; `verify` fills it.
  std::unordered_map<std::string, std::uint32_t> programs;  ///< The same for programs.
  std::vector<Extern> externs;
  std::vector<Global> globals;
  std::vector<std::string> sources;
  std::vector<LineEntry> lines; ///< By offset.

  std::string origin;                        ///< The file that it was made from, for messages.
  std::optional<std::uint64_t> codePosition; ///< Where the code starts in that file, if it is a binary.

  TypeTable types = {};

  /// The line that the code at `offset` came from, or null.
  PXD_API const LineEntry* lineAt(std::uint32_t offset) const;
};

/// Calls `visit(instruction, start, end)` for each instruction of a routine, whose code must have been verified.
template <class Visit> void forEachInstruction(const Module& module, const Routine& routine, Visit visit) {
  for (std::uint32_t start = routine.start; start < routine.end;) {
    const Instruction instruction = decode(&module.code[start]);
    const std::uint32_t end = start + encodedSize(instruction);
    visit(instruction, start, end);
    start = end;
  }
}

/// Whether the routine can be a value of the function type. It captures the parameters that come after the type's.
PXD_API bool fitsFunctionType(const TypeTable& types, const Routine& routine, Type type);

/// What the place of a verified instruction holds.
PXD_API Type typeAtPlace(const TypeTable& types, const Instruction& instruction);

/// Whether the instruction itself can end a turn. A call cannot; what it calls may.
inline bool suspends(const Module& module, const Instruction& instruction) {
  if (info(instruction.opcode).operand == Operand::host) return module.externs[instruction.operand].latent;
  return !isCall(instruction.opcode) && info(instruction.opcode).conduct.maySuspend;
}

} // namespace pxd
