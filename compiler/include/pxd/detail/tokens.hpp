#pragma once

// The words of the source language. A keyword can never be a name, and the set of them is closed, so that every old
// source goes on compiling. Any later word is a soft word: an ordinary name, which the parser treats as special only
// where no name could stand. A built-in function is a name too, which a script's own function hides.

#include <pxd/opcodes.hpp>

#include <cstdint>
#include <iterator>
#include <string_view>

namespace pxd::syntax {

// clang-format off
/// Keywords and soft words come first, and each one's number is also its `NameId`.
enum class Word : std::uint8_t {
  end,
  // Keywords
  intWord, boolWord, stringWord, floatWord, voidWord, constWord, ifWord, elseWord, whileWord, forWord, returnWord,
  breakWord, continueWord, sleepWord, setintWord, trueWord, falseWord, programWord, externWord, onInit, onClick,
  onCollide, onPickup, typeModel, typeParticle, typePlayer, typeLight, typeCamera,
  // Soft words
  importWord, enumWord, latentWord, entityWord, taskWord, spawnWord, onEvent,
  // Words with a text of their own. A stray one is something that the lexer has complained of.
  name, integer, real, string, stray,
  // Signs. From `increment` on, they are not classic.
  openParen, closeParen, openBrace, closeBrace, semicolon, comma, equal, unequal, lessOrEqual, greaterOrEqual,
  logicalOr, logicalAnd, decrement, assign, less, greater, plus, minus, times, divide, remainder, logicalNot,
  increment, plusAssign, minusAssign, timesAssign, divideAssign, remainderAssign, andAssign, orAssign, xorAssign,
  shiftLeftAssign, shiftRightAssign, shiftLeft, shiftRight, bitAnd, bitOr, bitXor, bitNot, question, colon, dot,
  openBracket, closeBracket,
  // The parts of a $"..."
  templateBegin, templateText, holeBegin, holeEnd, templateEnd,
};

/// In the order of `builtinTable`.
enum class Builtin : std::uint8_t {
  print, abs, min, max, clamp, floor, ceil, round, sqrt, sin, cos, atan2, random, time, length, substring, find,
  contains, push, pop, insert, remove, wait, emit, stop, join, running, none,
};
// clang-format on

struct BuiltinInfo {
  std::string_view name;
  std::size_t least; ///< Arguments.
  std::size_t most;
  std::string_view signature; ///< These two are what an editor shows.
  std::string_view summary;
  /// What does its work. Unless the checker has a rule of its own for the function, this opcode gives its types too.
  Opcode opcode = Opcode::nop;
  Opcode forFloatsOrLists = opcode;
};

// clang-format off
inline constexpr BuiltinInfo builtinTable[] = {
    {"print",     1, 1,    "void print(value)", "Shows any value as text.", Opcode::print},
    {"abs",       1, 1,    "number abs(number x)", "x without its sign.", Opcode::iabs, Opcode::fabs},
    {"min",       2, 4096, "number min(number a, number b)", "The smallest of two or more numbers.", Opcode::imin, Opcode::fmin},
    {"max",       2, 4096, "number max(number a, number b)", "The largest of two or more numbers.", Opcode::imax, Opcode::fmax},
    {"clamp",     3, 3,    "number clamp(number x, number low, number high)", "x, but at least low and at most high.", Opcode::imin, Opcode::fmin},
    {"floor",     1, 1,    "float floor(float x)", "Rounds down. The result may stand where an int is needed.", Opcode::ffloor},
    {"ceil",      1, 1,    "float ceil(float x)", "Rounds up. The result may stand where an int is needed.", Opcode::fceil},
    {"round",     1, 1,    "float round(float x)", "Rounds, halves away from zero. The result may stand where an int is needed.", Opcode::fround},
    {"sqrt",      1, 1,    "float sqrt(float x)", "The square root.", Opcode::fsqrt},
    {"sin",       1, 1,    "float sin(float radians)", "The sine.", Opcode::fsin},
    {"cos",       1, 1,    "float cos(float radians)", "The cosine.", Opcode::fcos},
    {"atan2",     2, 2,    "float atan2(float y, float x)", "The angle of the point x, y in radians.", Opcode::fatan2},
    {"random",    0, 2,    "number random(number low, number high)", "From low to high, both included. With no arguments, a float from 0 up to 1.", Opcode::irandom, Opcode::frandom},
    {"time",      0, 0,    "float time()", "Game time in seconds.", Opcode::time},
    {"length",    1, 1,    "int length(textOrList)", "The number of characters or items.", Opcode::strLength, Opcode::listLength},
    {"substring", 2, 3,    "string substring(string text, int start, int count)", "count characters from start; without count, the rest.", Opcode::strSubstring},
    {"find",      2, 2,    "int find(string text, string wanted)", "Where wanted first stands in text, from 0, or -1.", Opcode::strFind},
    {"contains",  2, 2,    "bool contains(textOrList, wanted)", "Whether a list has the item, or a text has the part.", Opcode::strFind, Opcode::listContains},
    {"push",      2, 2,    "void push(T[] list, T item)", "Adds an item at the end.", Opcode::listPush},
    {"pop",       1, 1,    "T pop(T[] list)", "Removes the last item, and gives it.", Opcode::listPop},
    {"insert",    3, 3,    "void insert(T[] list, int index, T item)", "Adds an item before the one at index.", Opcode::listInsert},
    {"remove",    2, 2,    "T remove(T[] list, int index)", "Removes the item at index, and gives it.", Opcode::listRemove},
    {"wait",      1, 1,    "void wait(string event)", "Waits until the engine or a script fires the event.", Opcode::wait},
    {"emit",      1, 4096, "void emit(string event, arguments)", "Fires an event.", Opcode::emit},
    {"stop",      1, 1,    "void stop(task t)", "Ends the task, if it is running.", Opcode::taskStop},
    {"join",      1, 1,    "void join(task t)", "Waits until the task has ended.", Opcode::taskJoin},
    {"running",   1, 1,    "bool running(task t)", "Whether the task has not yet ended.", Opcode::taskRunning},
};
// clang-format on
static_assert(std::size(builtinTable) == static_cast<std::size_t>(Builtin::none));

constexpr const BuiltinInfo& info(Builtin builtin) { return builtinTable[static_cast<std::size_t>(builtin)]; }
constexpr bool changesList(Builtin builtin) { return builtin >= Builtin::push && builtin <= Builtin::remove; }
constexpr bool isKeyword(Word word) { return word > Word::end && word < Word::importWord; }

/// How a keyword or a sign is typed.
std::string_view spelling(Word word);

/// How tightly a binary operator binds, from 1 for `||` and `&&`. 0 for any other word.
int levelOf(Word word);
inline constexpr int logicLevel = 1;
inline constexpr int comparisonLevel = 5;
inline constexpr int productLevel = 8;
inline constexpr int remainderLevel = 9;

/// `+` for `+=` and `++`, and so on. `Word::end` for any other word.
Word operatorOf(Word assignment);

} // namespace pxd::syntax
