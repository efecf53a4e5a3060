#pragma once

// The words and signs of the source language.

#include <cstdint>
#include <string_view>

namespace pxd::syntax {

// clang-format off
#define PXD_KEYWORDS(X) \
  X(intWord, "int") X(boolWord, "bool") X(stringWord, "string") X(floatWord, "float") X(voidWord, "void") \
  X(constWord, "const") X(ifWord, "if") X(elseWord, "else") X(whileWord, "while") X(forWord, "for") \
  X(returnWord, "return") X(breakWord, "break") X(continueWord, "continue") X(sleepWord, "sleep") \
  X(setintWord, "setint") X(trueWord, "true") X(falseWord, "false") X(programWord, "program") X(externWord, "extern") \
  X(onInit, "trigger_on_init") X(onClick, "trigger_on_click") X(onCollide, "trigger_on_collide") \
  X(onPickup, "trigger_on_pickup") X(typeModel, "TYPE_MDL") X(typeParticle, "TYPE_PARTICLE") \
  X(typePlayer, "TYPE_PLY") X(typeLight, "TYPE_LIGHT") X(typeCamera, "TYPE_CAMERA")

// Ordinary names, which are special only where they stand.
#define PXD_SOFT_WORDS(X) \
  X(importWord, "import") X(enumWord, "enum") X(latentWord, "latent") X(entityWord, "entity") X(taskWord, "task") \
  X(spawnWord, "spawn") X(onEvent, "trigger_on")

// From `increment` on, they are not classic.
#define PXD_SIGNS(X) \
  X(openParen, "(") X(closeParen, ")") X(openBrace, "{") X(closeBrace, "}") X(semicolon, ";") X(comma, ",") \
  X(equal, "==") X(unequal, "!=") X(lessOrEqual, "<=") X(greaterOrEqual, ">=") X(logicalOr, "||") X(logicalAnd, "&&") \
  X(decrement, "--") X(assign, "=") X(less, "<") X(greater, ">") X(plus, "+") X(minus, "-") X(times, "*") \
  X(divide, "/") X(remainder, "%") X(logicalNot, "!") \
  X(increment, "++") X(plusAssign, "+=") X(minusAssign, "-=") X(timesAssign, "*=") X(divideAssign, "/=") \
  X(remainderAssign, "%=") X(andAssign, "&=") X(orAssign, "|=") X(xorAssign, "^=") X(shiftLeftAssign, "<<=") \
  X(shiftRightAssign, ">>=") X(shiftLeft, "<<") X(shiftRight, ">>") X(bitAnd, "&") X(bitOr, "|") X(bitXor, "^") \
  X(bitNot, "~") X(question, "?") X(colon, ":") X(dot, ".") X(openBracket, "[") X(closeBracket, "]")

//  name       arguments: least, most; then what an editor shows
#define PXD_BUILTINS(X) \
  X(print,     1, 1,    "void print(value)", "Shows any value as text.") \
  X(abs,       1, 1,    "number abs(number x)", "x without its sign.") \
  X(min,       2, 4096, "number min(number a, number b)", "The smallest of two or more numbers.") \
  X(max,       2, 4096, "number max(number a, number b)", "The largest of two or more numbers.") \
  X(clamp,     3, 3,    "number clamp(number x, number low, number high)", "x, but at least low and at most high.") \
  X(floor,     1, 1,    "float floor(float x)", "Rounds down. The result may stand where an int is needed.") \
  X(ceil,      1, 1,    "float ceil(float x)", "Rounds up. The result may stand where an int is needed.") \
  X(round,     1, 1,    "float round(float x)", "Rounds, halves away from zero. The result may stand where an int is needed.") \
  X(sqrt,      1, 1,    "float sqrt(float x)", "The square root.") \
  X(sin,       1, 1,    "float sin(float radians)", "The sine.") \
  X(cos,       1, 1,    "float cos(float radians)", "The cosine.") \
  X(atan2,     2, 2,    "float atan2(float y, float x)", "The angle of the point x, y in radians.") \
  X(random,    0, 2,    "number random(number low, number high)", "From low to high, both included. With no arguments, a float from 0 up to 1.") \
  X(time,      0, 0,    "float time()", "Game time in seconds.") \
  X(length,    1, 1,    "int length(textOrList)", "The number of characters or items.") \
  X(substring, 2, 3,    "string substring(string text, int start, int count)", "count characters from start; without count, the rest.") \
  X(find,      2, 2,    "int find(string text, string wanted)", "Where wanted first stands in text, from 0, or -1.") \
  X(contains,  2, 2,    "bool contains(textOrList, wanted)", "Whether a list has the item, or a text has the part.") \
  X(push,      2, 2,    "void push(T[] list, T item)", "Adds an item at the end.") \
  X(pop,       1, 1,    "T pop(T[] list)", "Removes the last item, and gives it.") \
  X(insert,    3, 3,    "void insert(T[] list, int index, T item)", "Adds an item before the one at index.") \
  X(remove,    2, 2,    "T remove(T[] list, int index)", "Removes the item at index, and gives it.") \
  X(wait,      1, 1,    "void wait(string event)", "Waits until the engine or a script fires the event.") \
  X(emit,      1, 4096, "void emit(string event, arguments)", "Fires an event.") \
  X(stop,      1, 1,    "void stop(task t)", "Ends the task, if it is running.") \
  X(join,      1, 1,    "void join(task t)", "Waits until the task has ended.") \
  X(running,   1, 1,    "bool running(task t)", "Whether the task has not yet ended.")
// clang-format on

#define PXD_FIRST(name, ...) name,

/// Keywords and soft words come first, and each one's number is also its `NameId`.
enum class Word : std::uint8_t {
  end,
  PXD_KEYWORDS(PXD_FIRST) PXD_SOFT_WORDS(PXD_FIRST) name,
  integer,
  real,
  string,
  stray, ///< Something that the lexer has complained of.
  PXD_SIGNS(PXD_FIRST) templateBegin,
  templateText,
  holeBegin,
  holeEnd,
  templateEnd,
};

enum class Builtin : std::uint8_t { PXD_BUILTINS(PXD_FIRST) none };

#undef PXD_FIRST

struct BuiltinInfo {
  std::string_view name;
  std::size_t least;
  std::size_t most;
  std::string_view signature;
  std::string_view summary;
};

inline constexpr BuiltinInfo builtinTable[] = {
#define PXD_ROW(name, ...) {#name, __VA_ARGS__},
    PXD_BUILTINS(PXD_ROW)
#undef PXD_ROW
};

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
