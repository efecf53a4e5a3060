#include "foreign_lines.hpp"

#include <string>

namespace pxd::syntax {
namespace {

struct Habit {
  std::string_view shapes; ///< Each ends with `|`. A `*` stands for any text, and a `_` for a space or none.
  std::string_view advice;
};

// clang-format off
constexpr Habit habits[] = {
    {"foreach_(*|for * in *|for_(* in *|for_(auto&*|for_(const auto*|for_(var (*|",
     "a loop over a list is written 'for (int x : list)', and one over a map 'for (string key, int value : prices)'"},
    {"for *=*,* do*|", "a loop that counts is written 'for (int i = 0; i < 10; i++) { }'"},
    {"match *|case *=>*|", "a choice is written 'switch (value) { case 1: ... default: ... }'"},
    {"func *(*|def *(*|fn *(*|function *(*|local function *|",
     "a function begins with its result's type, as in 'int twice(int x) { return x * 2; }'"},
    {"*= function_(*|*, function_(*|*= func_(*|*, func_(*|*[]_(*|*[&]_(*|*[=]_(*|* lambda *:*|",
     "a function value is written '(int x) => x * 2', or with a block after the '=>'"},
    {"try|try_{*|*} catch*|catch_(*|throw *|",
     "there are no exceptions; a fault ends the script, so test first, as with 'contains(map, key)'"},
    {"enum class *|", "leave 'class' out; an enum's members are always written with its name, as in 'Mood.calm'"},
    {"namespace *|extends *|typedef *|class_name *|", "there is no such declaration; declare structs, enums and functions outside all braces"},
    {"-- *|", "a comment begins with '//'"},
    {"*std::*|", "there is no 'std::'; write 'string', 'int[]' for a list, 'map<string, int>' and 'print(x)'"},
    {"await *|*= await *|yield|yield *|", "any function can wait, with no special word; 'sleep(0);' waits for the next frame"},
    {"*(f\"\"*|* f\"\"*|", "a text with values in it begins with '$', as in $\"{count} coins\""},
    {"*(out *|*, out *|", "there is no 'out'; to change the caller's variable, write 'ref' before the parameter's type"},
    {"*(#*|* #*|", "there is no '#'; the length of a list is 'length(list)', and a comment begins with '//'"},
    {"if * in *|if_(* in *|*(* in *)*|", "there is no operator 'in'; write 'contains(list, item)'"},
    {"*int.Parse*|*float.Parse*|", "a cast reads a number from a text, as in '(int)text'"},
};
// clang-format on

/// Without its comment, the texts in its strings, and spare white space.
std::string outlineOf(std::string_view line) {
  std::string outline;
  bool inString = false;
  for (std::size_t i = 0; i < line.size() && (inString || line.substr(i, 2) != "//"); ++i) {
    const bool isSpace = line[i] == ' ' || line[i] == '\t' || line[i] == '\r' || line[i] == '\n';
    if (line[i] == '"') inString = !inString;
    if (line[i] != '"' && (inString || (isSpace && (outline.empty() || outline.back() == ' ')))) continue;
    outline += isSpace ? ' ' : line[i];
  }
  if (outline.ends_with(' ')) outline.pop_back();
  return outline;
}

bool hasShape(std::string_view text, std::string_view shape) {
  std::size_t at = 0;
  std::size_t next = 0;
  std::size_t star = std::string_view::npos;
  std::size_t starAt = 0;
  while (at < text.size()) {
    const char wanted = next < shape.size() ? shape[next] : '\n';
    if (wanted == '*') {
      star = ++next;
      starAt = at;
    } else if (wanted == text[at] || wanted == '_') {
      at += wanted == text[at] || text[at] == ' ' ? 1U : 0U;
      ++next;
    } else if (star != std::string_view::npos) {
      next = star;
      at = ++starAt;
    } else {
      return false;
    }
  }
  return shape.find_first_not_of('*', next) == std::string_view::npos;
}

} // namespace

std::string_view adviceOnForeignLine(std::string_view line) {
  constexpr std::size_t longest = 200;
  const std::string outline = outlineOf(line.substr(0, longest));
  for (const Habit& habit : habits) {
    for (std::string_view shapes = habit.shapes; !shapes.empty(); shapes.remove_prefix(shapes.find('|') + 1)) {
      if (hasShape(outline, shapes.substr(0, shapes.find('|')))) return habit.advice;
    }
  }
  return {};
}

} // namespace pxd::syntax
