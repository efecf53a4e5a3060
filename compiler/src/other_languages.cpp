#include "other_languages.hpp"

#include <algorithm>
#include <span>
#include <string>

namespace pxd::syntax {
namespace {

struct Advice {
  std::string_view words; ///< In small letters, with a space after each.
  std::string_view text;
};

constexpr Advice typeAdvice[] = {
    {"double number real single decimal ", "did you mean 'float'?"},
    {"long short byte uint unsigned integer int32 int32t sizet ", "did you mean 'int'?"},
    {"char str ", "did you mean 'string'?"},
    {"boolean ", "did you mean 'bool'?"},
    {"let local auto val ", "write 'var', as in 'var count = 0;', or a type such as int"},
    {"vector2 vector2f vector2d fvector2d float2 ", "write 'vec2', as in 'vec2 at = vec2(1, 2);'"},
    {"vector3 vector3f vector3d fvector float3 ", "write 'vec3', as in 'vec3 at = vec3(1, 2, 3);'"},
    {"map dictionary dict hashmap unorderedmap tmap table ",
     R"(a map is written 'map<string, int> prices = {"rope": 5};')"},
    {"list array arraylist vector tarray queue stack ", "a list is written 'int[] numbers = [1, 2];'"},
    {"set hashset unorderedset ", "use a map, as in 'map<string, bool> seen;'"},
    {"function func fn def action callable delegate ", "a function begins with its result's type, as in 'void greet() "
                                                       "{ }', and a variable that holds one has a type such "
                                                       "as 'function<int(string)>'"},
    {"class struct ", "a struct is declared outside all braces, as in 'struct Item { string name; }'"},
    {"using require include ",
     "another file comes in by 'import \"file.prg\";', and the built-in functions need nothing"},
    {"do ", "the loop is written 'do { ... } while (condition);'"},
};

constexpr Advice valueAdvice[] = {
    {"null nil nullptr none undefined ",
     "write 'none' for no entity, task or function; any other variable always holds a value, such as 0, \"\" or []"},
    {"this self ", "a function gets its value as the first parameter, as in 'void heal(ref Unit unit)'"},
    {"math mathf std console debug table ", "the built-in functions stand alone, as in 'sqrt(x)' or 'print(x)'"},
    {"pi mpi ", "did you mean 'PI'?"},
};

constexpr Advice functionAdvice[] = {
    {"printf puts println writeline ", "print"},
    {"length len size count strlen magnitude ", "length"},
    {"append add pushback emplaceback ", "push"},
    {"popback ", "pop"},
    {"rand randi randf randrange randint ", "random"},
    {"substr ", "substring"},
    {"has haskey containskey includes ", "contains"},
    {"indexof findindex ", "find"},
    {"erase removeat delete ", "remove"},
    {"toupper touppercase ", "upper"},
    {"tolower tolowercase ", "lower"},
    {"strip stripedges ", "trim"},
    {"beginswith ", "startsWith"},
    {"where findall ", "filter"},
    {"map select ", "transform"},
    {"sorted ", "sort"},
    {"orderby sortcustom ", "sortBy"},
    {"trygetvalue getvalueordefault ", "get"},
    {"normalized ", "normalize"},
    {"distanceto ", "distance"},
    {"keys ", "keys"},
    {"values ", "values"},
};

constexpr Advice callAdvice[] = {
    {"str tostring format ", "a value becomes text in $\"{x}\", which also takes formats such as {x:.2f}"},
    {"tonumber parseint toint ", "a cast reads a number from a text, as in '(int)text'"},
    {"range ", "a loop that counts is written 'for (int i = 0; i < 10; i++)'"},
    {"empty isempty ", "write 'length(list) == 0'"},
    {"back last ", "the last item is 'list[length(list) - 1]'"},
    {"front first ", "the first item is 'list[0]'"},
    {"popfront shift dequeue ", "write 'remove(list, 0)'"},
    {"items pairs ipairs entries enumerate ",
     "write 'for (string key, int value : prices)', or 'for (int i, int x : list)'"},
};

constexpr Advice modifiers[] = {{"public private protected internal static readonly inline final ", "leave it out"}};

std::string simplify(std::string_view name) {
  constexpr std::size_t longest = 64;
  std::string simple;
  for (const char letter : name.substr(0, longest)) {
    if (letter != '_') simple += letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  }
  return simple;
}

std::string_view lookUp(std::span<const Advice> table, std::string_view name) {
  const std::string simple = simplify(name);
  for (const Advice& advice : table) {
    for (std::string_view words = advice.words; !words.empty(); words.remove_prefix(words.find(' ') + 1)) {
      if (words.substr(0, words.find(' ')) == simple) return advice.text;
    }
  }
  return {};
}

} // namespace

std::string_view adviceOnForeignType(std::string_view name) { return lookUp(typeAdvice, name); }
std::string_view adviceOnForeignValue(std::string_view name) { return lookUp(valueAdvice, name); }
std::string_view adviceOnForeignCall(std::string_view name) { return lookUp(callAdvice, name); }
std::string_view builtinForForeign(std::string_view name) { return lookUp(functionAdvice, name); }
bool isForeignModifier(std::string_view name) { return !lookUp(modifiers, name).empty(); }

bool areAlike(std::string_view one, std::string_view other) { return simplify(one) == simplify(other); }

/// Two letters may be swapped, and one left out. Only in a longer word may one be added or replaced.
bool isSlipFor(std::string_view typed, std::string_view known) {
  const std::string one = simplify(typed);
  const std::string other = simplify(known);
  const auto same =
      static_cast<std::size_t>(std::mismatch(one.begin(), one.end(), other.begin(), other.end()).first - one.begin());
  const auto endsMatch = [&](std::size_t skipped, std::size_t otherSkipped) {
    return same + skipped <= one.size() && same + otherSkipped <= other.size() &&
           one.substr(same + skipped) == other.substr(same + otherSkipped);
  };
  if (one == other || (endsMatch(2, 2) && one[same] == other[same + 1] && one[same + 1] == other[same])) return true;
  return (one.size() >= 3 && same > 0 && endsMatch(0, 1)) || (one.size() >= 5 && endsMatch(1, 0)) ||
         (one.size() >= 6 && endsMatch(1, 1));
}

} // namespace pxd::syntax
