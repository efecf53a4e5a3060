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
  importWord, enumWord, latentWord, entityWord, taskWord, spawnWord, onEvent, structWord, varWord, mapWord,
  functionWord, switchWord, caseWord, defaultWord, doWord, refWord, noneWord, propertyWord, raceWord, syncWord,
  branchWord, deferWord, atomicWord, onWord, everyWord, eventWord, budgetWord, exportWord, asWord,
  // Words with a text of their own. A stray one is something that the lexer has complained of.
  name, integer, real, string, stray,
  // Signs. From `increment` on, they are not classic.
  openParen, closeParen, openBrace, closeBrace, semicolon, comma, equal, unequal, lessOrEqual, greaterOrEqual,
  logicalOr, logicalAnd, decrement, assign, less, greater, plus, minus, times, divide, remainder, logicalNot,
  increment, plusAssign, minusAssign, timesAssign, divideAssign, remainderAssign, andAssign, orAssign, xorAssign,
  shiftLeftAssign, shiftRightAssign, shiftLeft, shiftRight, bitAnd, bitOr, bitXor, bitNot, question, colon, dot,
  openBracket, closeBracket,
  // The parts of a $"..."
  templateBegin, templateText, holeBegin, holeFormat, holeEnd, templateEnd,
};

/// In the order of `builtinTable`.
enum class Builtin : std::uint8_t {
  print, abs, min, max, clamp, floor, ceil, round, sqrt, sin, cos, atan2, random, time, length, substring, find,
  contains, push, pop, insert, remove, wait, emit, stop, join, running, sort, sortBy, reverse, shuffle, clear, slice,
  filter, transform, any, all, get, keys, values, split, replace, trim, upper, lower, startsWith, endsWith, dot, cross,
  distance, normalize, lerp, sign, pow, exp, log, tan, asin, acos, atan, deltaTime, owner, send, none,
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
    {"time",      0, 0,    "float time()", "This script's game time in seconds.", Opcode::time},
    {"length",    1, 1,    "number length(value)", "The number of characters, items or keys, or the length of a vector.", Opcode::strLength, Opcode::listLength},
    {"substring", 2, 3,    "string substring(string text, int start, int count)", "count characters from start; without count, the rest.", Opcode::strSubstring},
    {"find",      2, 2,    "int find(textOrList, wanted)", "Where wanted first stands in a text or a list, from 0, or -1.", Opcode::strFind, Opcode::listFind},
    {"contains",  2, 2,    "bool contains(value, wanted)", "Whether a list has the item, a map has the key, or a text has the part.", Opcode::strFind, Opcode::listContains},
    {"push",      2, 2,    "void push(T[] list, T item)", "Adds an item at the end.", Opcode::listPush},
    {"pop",       1, 1,    "T pop(T[] list)", "Removes the last item, and gives it.", Opcode::listPop},
    {"insert",    3, 3,    "void insert(T[] list, int index, T item)", "Adds an item before the one at index.", Opcode::listInsert},
    {"remove",    2, 2,    "T remove(T[] list, int index)", "Removes the item at index, and gives it. Of a map, removes a key, and gives whether it was there.", Opcode::listRemove},
    {"wait",      1, 4096, "void wait(string event, variables)", "Waits until the engine or a script fires the event, and puts its values into the variables.", Opcode::wait},
    {"emit",      1, 4096, "void emit(string event, arguments)", "Fires an event.", Opcode::emit},
    {"stop",      1, 1,    "void stop(task t)", "Ends the task, if it is running.", Opcode::taskStop},
    {"join",      1, 2,    "void join(task t)", "Waits until the task has ended. join(list, separator) gives the items as one text.", Opcode::taskJoin},
    {"running",   1, 1,    "bool running(task t)", "Whether the task has not yet ended.", Opcode::taskRunning},
    {"sort",      1, 1,    "void sort(T[] list)", "Puts numbers or texts in rising order.", Opcode::listSort},
    {"sortBy",    2, 2,    "void sortBy(T[] list, function key)", "Sorts by the number or text that key gives for each item. Equal ones keep their order.", Opcode::listSortBy},
    {"reverse",   1, 1,    "void reverse(T[] list)", "Turns the list around.", Opcode::listReverse},
    {"shuffle",   1, 1,    "void shuffle(T[] list)", "Puts the items in a random order.", Opcode::listShuffle},
    {"clear",     1, 1,    "void clear(listOrMap)", "Removes everything.", Opcode::set},
    {"slice",     2, 3,    "T[] slice(T[] list, int start, int count)", "count items from start; without count, the rest.", Opcode::listSlice},
    {"filter",    2, 2,    "T[] filter(T[] list, function test)", "A list of the items that pass the test."},
    {"transform", 2, 2,    "R[] transform(T[] list, function change)", "A list of what change gives for each item."},
    {"any",       2, 2,    "bool any(T[] list, function test)", "Whether some item passes the test."},
    {"all",       2, 2,    "bool all(T[] list, function test)", "Whether every item passes the test."},
    {"get",       3, 3,    "V get(map m, K key, V otherwise)", "The key's value, or otherwise if the map lacks the key.", Opcode::mapGetOr},
    {"keys",      1, 1,    "K[] keys(map m)", "The keys, in the order in which they were added.", Opcode::mapKeys},
    {"values",    1, 1,    "V[] values(mapOrEnum)", "A map's values in the order of its keys, or an enum's members.", Opcode::mapValues},
    {"split",     2, 2,    "string[] split(string text, string separator)", "The parts of text between the separators.", Opcode::strSplit},
    {"replace",   3, 3,    "string replace(string text, string old, string new)", "text, with new in the place of each old.", Opcode::strReplace},
    {"trim",      1, 1,    "string trim(string text)", "text without the white space at its ends.", Opcode::strTrim},
    {"upper",     1, 1,    "string upper(string text)", "text in capitals.", Opcode::strUpper},
    {"lower",     1, 1,    "string lower(string text)", "text in small letters.", Opcode::strLower},
    {"startsWith", 2, 2,   "bool startsWith(string text, string start)", "Whether text begins with start.", Opcode::strStarts},
    {"endsWith",  2, 2,    "bool endsWith(string text, string end)", "Whether text ends with end.", Opcode::strEnds},
    {"dot",       2, 2,    "float dot(vector a, vector b)", "The dot product.", Opcode::vdot},
    {"cross",     2, 2,    "vec3 cross(vec3 a, vec3 b)", "The cross product. Of two vec2, it is a float.", Opcode::vcross},
    {"distance",  2, 2,    "float distance(vector a, vector b)", "How far apart two points are.", Opcode::vdistance},
    {"normalize", 1, 1,    "vector normalize(vector v)", "The same direction with the length 1. Zero stays zero.", Opcode::vnormalize},
    {"lerp",      3, 3,    "T lerp(T a, T b, float t)", "The number or vector that is a at t = 0, and b at t = 1.", Opcode::vlerp, Opcode::flerp},
    {"sign",      1, 1,    "number sign(number x)", "-1, 0 or 1. The result may stand where an int is needed.", Opcode::isign, Opcode::fsign},
    {"pow",       2, 2,    "float pow(float x, float power)", "x to that power.", Opcode::fpow},
    {"exp",       1, 1,    "float exp(float x)", "e to the power x.", Opcode::fexp},
    {"log",       1, 1,    "float log(float x)", "The natural logarithm.", Opcode::flog},
    {"tan",       1, 1,    "float tan(float radians)", "The tangent.", Opcode::ftan},
    {"asin",      1, 1,    "float asin(float x)", "The angle with that sine, in radians.", Opcode::fasin},
    {"acos",      1, 1,    "float acos(float x)", "The angle with that cosine, in radians.", Opcode::facos},
    {"atan",      1, 1,    "float atan(float x)", "The angle with that tangent, in radians.", Opcode::fatan},
    {"deltaTime", 0, 0,    "float deltaTime()", "The seconds of game time that this frame stands for.", Opcode::deltaTime},
    {"owner",     0, 0,    "entity owner()", "The entity to which this script belongs, or none.", Opcode::owner},
    {"send",      2, 4096, "void send(entity to, string event, arguments)", "Fires an event for the scripts of one entity.", Opcode::send},
};
// clang-format on
static_assert(std::size(builtinTable) == static_cast<std::size_t>(Builtin::none));

constexpr const BuiltinInfo& info(Builtin builtin) { return builtinTable[static_cast<std::size_t>(builtin)]; }
/// Whether it changes its first argument, a list or a map, in place.
constexpr bool changesList(Builtin builtin) {
  return (builtin >= Builtin::push && builtin <= Builtin::remove) ||
         (builtin >= Builtin::sort && builtin <= Builtin::clear);
}
/// Whether it calls its second argument for the items of its first.
constexpr bool takesFunction(Builtin builtin) {
  return builtin == Builtin::sortBy || (builtin >= Builtin::filter && builtin <= Builtin::all);
}
constexpr bool isKeyword(Word word) { return word > Word::end && word < Word::importWord; }
constexpr bool isTypeWord(Word word) { return word >= Word::intWord && word <= Word::voidWord; }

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
