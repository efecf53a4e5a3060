#include "support/random_source.hpp"

#include "support/dice.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

namespace test {
namespace {

class SourceWriter {
public:
  explicit SourceWriter(unsigned seed) : dice_(seed) {}

  std::string write() {
    std::string text = "extern int mix(int a, string b, float c);\n"
                       "extern latent int later(int value);\n"
                       "enum Mood { calm, wary = 4, angry }\n"
                       "struct Unit { int health = 9; Mood mood = Mood.wary; vec3 at; int[] log = [1, 2]; }\n"
                       "int hurt(ref Unit unit, int amount = 2) { sleep(amount & 7); return unit.health -= amount; }\n"
                       "int fuel = 60;\nentity nobody;\ntask helper;\n"
                       "program child(int n) { print(n); sleep(n & 31); print(time()); }\n"
                       "program listener(int n) trigger_on(\"ping\") { print(n); emit(\"pong\"); }\n";
    for (const Kind kind : allKinds) {
      text += declaration(kind, true, 0) + declaration(kind, false, 0);
    }
    globals_ = variables_.size();
    inRoutine_ = true;
    std::string functions;
    for (int i = 0; i < 3; ++i) functions.insert(dice_.oneIn(2) ? 0 : functions.size(), function());
    result_ = nothing;
    for (int i = 0; i < 4; ++i) text += "program " + freshName() + " trigger_on_init " + block(3, 6);
    return text + functions;
  }

private:
  enum Kind : std::uint8_t {
    integer,
    boolean,
    string,
    real,
    mood,
    ints,
    grid,
    moods,
    units,
    unit,
    vector,
    bag,
    step,
    nothing
  };
  static constexpr std::array allKinds{integer, boolean, string, real,   mood, ints, grid,
                                       moods,   units,   unit,   vector, bag,  step};
  struct Variable {
    std::string name;
    Kind kind;
    bool fixed;
  };
  struct Function {
    std::string name;
    Kind result;
    std::vector<Kind> parameters;
  };

  static std::string typeOf(Kind kind) {
    return std::array{"int",
                      "bool",
                      "string",
                      "float",
                      "Mood",
                      "int[]",
                      "int[][]",
                      "Mood[]",
                      "Unit[]",
                      "Unit",
                      "vec3",
                      "map<string, int>",
                      "function<int(int)>",
                      "void"}
        .at(kind);
  }
  static Kind itemOf(Kind list) { return list == ints ? integer : list == grid ? ints : list == units ? unit : mood; }
  Kind anyKind() { return dice_.oneIn(3) ? integer : dice_.pick(allKinds); }
  Kind listKind() { return static_cast<Kind>(ints + dice_.roll(4)); }
  std::string freshName() { return "n" + std::to_string(names_++); }

  /// Fills each `@x` of the pattern from left to right, so that a seed gives one text with every C++ compiler.
  /// `i b s f m l g M U u v B F` are values, `?` is a value of any type, `=` a value of type `own`, `p` a place of that
  /// type, and `L` a lambda.
  std::string fill(std::string_view pattern, int depth, Kind own = integer) {
    std::string text;
    for (std::size_t at = 0; at < pattern.size(); ++at) {
      if (pattern[at] != '@') {
        text += pattern[at];
      } else if (const char code = pattern[++at]; code == 'p') {
        text += place(own);
      } else if (code == 'L') {
        text += lambda(depth);
      } else {
        const auto listed = static_cast<Kind>(std::string_view("ibsfmlgMUuvBF").find(code));
        text += value(code == '?' ? anyKind() : code == '=' ? own : listed, depth - 1);
      }
    }
    return text;
  }

  std::string variable(Kind kind, bool changeable) {
    for (;;) {
      const Variable& found = dice_.pick(variables_);
      if (found.kind == kind && !(changeable && found.fixed)) return found.name;
    }
  }

  /// It only reads what it captures, and may call itself for as long as the fuel lasts.
  std::string lambda(int depth) {
    const std::vector<Variable> outer = variables_;
    for (std::size_t i = globals_; i < variables_.size(); ++i) variables_[i].fixed = true;
    const std::string name = variables_.emplace_back(Variable{freshName(), integer, false}).name;
    const std::string body =
        fill(dice_.pick({"--fuel < 0 ? 0 : @i", "{ if (--fuel < 0) return 1; return @i; }"}), depth);
    variables_ = outer;
    return "(int " + name + ") => " + body;
  }

  std::string place(Kind kind) {
    if (kind == integer && dice_.oneIn(5))
      return dice_.oneIn(2) ? place(unit) + ".health" : place(bag) + dice_.pick({R"(["a"])", R"(["new"])"});
    if (kind == real && dice_.oneIn(4)) return place(vector) + ".y";
    if ((kind == vector || kind == mood || kind == ints) && dice_.oneIn(5))
      return place(unit) + (kind == vector ? ".at" : kind == mood ? ".mood" : ".log");
    if (kind == unit && dice_.oneIn(3)) return variable(units, true) + "[0]";
    if (kind == integer && dice_.oneIn(6)) return dice_.oneIn(2) ? variable(ints, true) + "[0]" : place(ints) + "[1]";
    if (kind == ints && dice_.oneIn(4)) return variable(grid, true) + "[0]";
    return variable(kind, true);
  }

  std::string literal(Kind kind) {
    switch (kind) {
    case integer:
      return dice_.pick({"0", "0", "1", "1", "2", "3", "7", "32", "(-1)", "1000", "0x7FFFFFFF", "(-2147483648)"});
    case boolean: return dice_.pick({"true", "false"});
    case string: return dice_.pick({R"("")", R"("a")", R"("12")", R"("-2.5é")", R"($"\t")"});
    case real: return dice_.pick({"0.0", "(-0.0)", "1.0", "0.5", "(-2.5)", "1e300", "(0.0 / 0)"});
    case mood: return dice_.pick({"Mood.calm", "Mood.wary", "Mood.angry"});
    case ints: return "[3, 1, 2]";
    case grid: return "[[1, 2], [3]]";
    case units: return "[Unit(), Unit(3, Mood.angry)]";
    case unit: return dice_.pick({"Unit()", "Unit(at: vec3(1, 2, 3))"});
    case vector: return dice_.pick({"vec3()", "vec3(1, -2, 0.5)"});
    case bag: return R"(({"a": 1, "12": 2}))";
    case step: return "((int x) => x + 1)";
    default: return "[Mood.angry, Mood.calm]";
    }
  }

  const char* dataOperation(Kind kind) {
    switch (kind) {
    case integer:
      return dice_.pick({"@u.health", "@U[0].log[1]", R"(@B["a"])", "get(@B, @s, @i)", "length(@B)", "find(@l, @i)",
                         "sign(@i)", "@F(@i)"});
    case boolean:
      return dice_.pick({"@u == @u", "@v != @v", "@B == @B", "@s < @s", "contains(@B, @s)", "startsWith(@s, @s)",
                         "endsWith(@s, @s)", "any(@U, (x) => x.health > 3)", "all(@l, (x) => x > 0)", "@F == none"});
    case string:
      return dice_.pick({"trim(@s).upper()", "lower(@s)", "replace(@s, @s, @s)", R"(join(split(@s, "2"), @s))",
                         R"(join(keys(@B), "-"))", R"($"{@i:04x}{@f:>8.2f}{@m:^7}")"});
    case real:
      return dice_.pick({"@v.z", "dot(@v, @v) + length(@v)", "distance(@v, @v)", "pow(@f, @f) + exp(@f) + log(@f)",
                         "tan(@f) + asin(@f) + acos(@f) + atan(@f)", "lerp(@f, @f, sign(@f))", "deltaTime() * PI"});
    case mood: return "@u.mood";
    case ints: return dice_.pick({"values(@B)", "slice(@l, @i, @i)", "transform(@l, @F)", "filter(@l, (x) => x != 1)"});
    case units: return dice_.pick({"[@u, @u]", "@U + [@u]"});
    case unit: return dice_.pick({"Unit(@i, @m, @v, @l)", "Unit(log: @l, health: @i)", "@U[0]"});
    case vector:
      return dice_.pick({"vec3(@f, @i, @f)", "@v + @v - @v", "@f * @v / @i", "- @v", "cross(@v, normalize(@v))",
                         "lerp(@v, @v, @f)", "@u.at", "@p += @v"});
    case bag: return R"({@s: @i, "a": @i})";
    default: return "@L";
    }
  }

  const char* operation(Kind kind) {
    if (kind >= units || (kind <= ints && dice_.oneIn(4))) return dataOperation(kind);
    switch (kind) {
    case integer:
      return dice_.pick({"@i + @i - @i",
                         "@i - @i",
                         "@i * @i",
                         "@i / (@i | 1)",
                         "@i % (@i | 1)",
                         "@i / 1 + 0",
                         "- @i",
                         "@i & @i | @i ^ ~@i",
                         "@i << @i",
                         "@i >> @i",
                         "(int)@f",
                         "(int)@s",
                         "(int)@b",
                         "(int)@m",
                         "abs(@i)",
                         "min(@i, @i, @i)",
                         "clamp(@i, @i, @i)",
                         "length(@s) + length(@g)",
                         "find(@s, @s)",
                         "@l[0]",
                         "(int)round(@f)",
                         "random(-3, 9)",
                         "@p++",
                         "--@p",
                         "@p += @i",
                         "@p ^= @i",
                         "mix(@i & 15, @s, @f)",
                         "later(@i)"});
    case boolean:
      return dice_.pick({"@b && @b",
                         "@b || @b",
                         "@b || @b && @b || @b",
                         "!@b",
                         "@i < @i",
                         "@i <= @i",
                         "@i > @i == @b",
                         "@i >= @f",
                         "@i == 0",
                         "@i != @i",
                         "@f < @f",
                         "!(@f <= @f)",
                         "@f > @f",
                         "@f != @f",
                         "@s == @s",
                         "@s != @i",
                         "@m == @m",
                         "@l == @l",
                         "@b != @b",
                         "contains(@l, @i)",
                         "contains(@s, @s)",
                         "running(helper)",
                         "nobody == nobody"});
    case string:
      return dice_.pick({"@s + @?", "@i + @i + @s + @f + @b", "(string)@?", R"($"<{@?}{@?}, {@?}>")", R"($"{@?}")",
                         "substring(@s, @i, @i)", "substring(@s, 1)", "@p += @?"});
    case real:
      return dice_.pick({"@f + @i", "@i - @f", "@f * @f", "@f / @f", "@f % @f", "- @f", "(float)@i", "(float)@s",
                         "floor(@f) + ceil(@f)", "sqrt(abs(@f))", "sin(@f) + cos(@i)", "atan2(@f, @f)", "max(@f, @i)",
                         "random() + random(@f, @i)", "@p++", "@p *= @f"});
    case mood: return dice_.pick({"(Mood)@i", "@M[0]"});
    case ints: return dice_.pick({"[@i, @i]", "@l + @l", "@g[0]"});
    case grid: return "[@l, @l]";
    default: return "[@m] + @M";
    }
  }

  std::string value(Kind kind, int depth) {
    if (depth <= 0 || dice_.oneIn(5)) return !inRoutine_ || dice_.oneIn(2) ? literal(kind) : variable(kind, false);
    if (dice_.oneIn(8))
      return fill(dice_.pick({"(@b ? @= : @=)", "(@b ? @= : @b ? @= : @=)", "(@p = @=)"}), depth, kind);
    for (const Function& callee : functions_) {
      if (callee.result == kind && dice_.oneIn(5)) return call(callee, depth);
    }
    return "(" + fill(operation(kind), depth, kind) + ")";
  }

  std::string call(const Function& callee, int depth) {
    std::string arguments;
    for (const Kind kind : callee.parameters) arguments += (arguments.empty() ? "" : ", ") + value(kind, depth - 1);
    return callee.name + "(" + arguments + ")";
  }

  std::string declaration(Kind kind, bool fixed, int depth) {
    const bool bare = !fixed && kind < ints && dice_.oneIn(6);
    const std::string first = bare ? "" : " = " + value(kind, depth);
    variables_.push_back({freshName(), kind, fixed});
    return (fixed ? "const " : "") + typeOf(kind) + " " + variables_.back().name + first + ";\n";
  }

  std::string block(int depth, int most, const std::string& last = {}) {
    const std::size_t outer = variables_.size();
    std::string text = "{\n";
    for (int left = dice_.roll(most + 1); left > 0; --left) text += statement(depth);
    variables_.resize(outer);
    return text + last + "}\n";
  }

  /// The counter is not for the body to change, so the loop ends.
  std::string loop(int depth) {
    const int form = dice_.roll(5);
    const Kind list = listKind();
    const std::string name = freshName();
    const std::string head = form == 0   ? "for (" + typeOf(itemOf(list)) + " " + name + " : @=) "
                             : form == 1 ? "for (int " + name + " = 0; " + name + " < 3; " + name + "++, @p) "
                             : form == 2 ? "int " + name + " = 3; while (" + name + "-- > 0 && @b) "
                             : form == 3 ? "for (int " + name + " = 0;;) if (++" + name + " > 2) break; else "
                                         : "while (false) ";
    std::string text = fill(head, 2, list);
    variables_.push_back({name, form == 0 ? itemOf(list) : integer, true});
    if (form == 4) variables_.pop_back();
    ++loops_;
    text += block(depth - 1, 3);
    --loops_;
    if (form != 4) variables_.pop_back();
    return text;
  }

  std::string choice(int depth) {
    std::string text;
    do {
      text += fill(text.empty() ? "if (@b) " : "else if (@b) ", 3);
      text += block(depth - 1, 2, dice_.oneIn(4) ? leave() : "");
    } while (dice_.oneIn(3));
    return dice_.oneIn(2) ? text : text + "else " + block(depth - 1, 2);
  }

  std::string leave() {
    if (loops_ > 0 && !dice_.oneIn(4)) return dice_.pick({"break;\n", "continue;\n"});
    return fill(result_ == nothing ? "return;\n" : "return @=;\n", 2, result_);
  }

  std::string dataStatement(int depth) {
    const std::string name = freshName();
    switch (dice_.roll(depth > 0 ? 7 : 4)) {
    case 0: return fill(dice_.pick({"sort(@p);\n", "reverse(@p);\n", "shuffle(@p);\n", "sortBy(@p, @F);\n"}), 2, ints);
    case 1:
      return fill(dice_.pick({"remove(@p, @s);\n", "clear(@p);\n", "for (var k, var v : @p) print(k + v);\n"}), 2, bag);
    case 2: return fill("{ var " + name + " = @u; " + name + ".hurt(@i); print(" + name + "); }\n", 2);
    case 3: return fill("{ var " + name + " = @U; print(hurt(" + name + "[@i & 1])); print(" + name + "); }\n", 2);
    case 4: {
      ++loops_;
      const std::string body = block(depth - 1, 3);
      --loops_;
      return "int " + name + " = 0; do " + body + "while (++" + name + " < 2);\n";
    }
    default: {
      const bool isText = dice_.oneIn(2);
      std::string text = fill(isText ? "switch (@s) {\n" : "switch (@i) {\n", 2);
      for (const char* label : {isText ? R"(case "a", "": )" : "case 1, 2, 3, 7, -1: ",
                                isText ? R"(case "12": )" : "case 0: ", "default: "}) {
        if (!dice_.oneIn(4)) text += label + block(depth - 1, 2, dice_.oneIn(4) ? leave() : "");
      }
      return text + "}\n";
    }
    }
  }

  /// What must not wait gets only literals and variables.
  std::string taskStatement(int depth) {
    switch (dice_.roll(depth > 0 ? 7 : 3)) {
    case 0: return fill(dice_.pick({"defer print(@?);\n", "defer @p += @i;\n", "atomic { @p++; print(@?); }\n"}), 1);
    case 1: return fill(dice_.pick({"spawn child(@i) for owner();\n", "send(nobody, \"ping\", @i);\n"}), 2);
    case 2:
      return fill(dice_.pick({"race { wait(\"ping\", @p); sleep(40); }\n", "branch every (20) print(@?);\n",
                              "branch on (\"ping\", int heard) print(heard + @i);\n"}),
                  1);
    case 3: return "branch " + block(depth - 1, 3);
    default: {
      std::string text = dice_.oneIn(2) ? "race {\n" : "sync {\n";
      for (int left = 2; left > 0; --left) text += block(depth - 1, 2, dice_.oneIn(4) ? leave() : "");
      return text + "}\n";
    }
    }
  }

  std::string statement(int depth) {
    const Kind kind = anyKind();
    if (dice_.oneIn(8)) return taskStatement(depth);
    if (dice_.oneIn(6)) return dataStatement(depth);
    switch (dice_.roll(depth > 0 ? 12 : 8)) {
    case 0:
    case 1: return declaration(kind, dice_.oneIn(3), 2);
    case 2: return fill(dice_.pick({"@p = @=;\n", "@=;\n"}), 3, kind);
    case 3: {
      const std::string name = variable(integer, true);
      return fill(dice_.oneIn(2) ? name + " = " + name + dice_.pick({" + @i;\n", " - @i;\n", " * @i;\n"})
                                 : dice_.pick({"@p++;\n", "@p -= @i;\n", "@p /= @i;\n", "@p %= 7;\n", "@p <<= @i;\n"}),
                  2);
    }
    case 4:
      return fill(dice_.pick({"push(@p, @i);\n", "insert(@p, 1, @i);\n", "print(pop(@p));\n", "remove(@p, 0);\n",
                              "sleep(@i & 31);\n", "setint(TYPE_LIGHT, @s, @i, @i);\n", "helper = spawn child(@i);\n",
                              "join(helper);\n", "stop(helper);\n", "emit(\"ping\", @i); wait(\"pong\");\n"}),
                  2, ints);
    case 5: return functions_.empty() ? ";\n" : call(dice_.pick(functions_), 2) + ";\n";
    case 6:
    case 7: return fill("print(@?);\n", 4);
    case 8:
    case 9: return choice(depth);
    default: return loop(depth);
    }
  }

  /// It may call itself, for as long as the fuel lasts.
  std::string function() {
    result_ = dice_.oneIn(4) ? nothing : anyKind();
    const std::size_t outer = variables_.size();
    Function& made = functions_.emplace_back(Function{freshName(), result_, {}});
    std::string text = typeOf(result_) + " " + made.name + "(";
    for (int left = dice_.roll(4); left > 0; --left) {
      variables_.push_back({freshName(), made.parameters.emplace_back(anyKind()), false});
      text += typeOf(made.parameters.back()) + " " + variables_.back().name + (left > 1 ? ", " : "");
    }
    text += ") {\nif (--fuel < 0) return " + (result_ == nothing ? "" : literal(result_)) + ";\n";
    text += block(2, 4, leave()) + "}\n";
    variables_.resize(outer);
    return text;
  }

  Dice dice_;
  std::vector<Variable> variables_;
  std::vector<Function> functions_;
  Kind result_ = nothing;
  bool inRoutine_ = false;
  std::size_t globals_ = 0;
  int loops_ = 0;
  int names_ = 0;
};

} // namespace

std::string randomSource(unsigned seed) { return SourceWriter(seed).write(); }

std::string mutated(std::string source, unsigned seed) {
  Dice dice(seed);
  const auto piece = [&] {
    constexpr std::string_view breaks = " \n(){}[];,";
    const auto somewhere = static_cast<std::size_t>(dice.roll(static_cast<int>(source.size())));
    if (breaks.find(source[somewhere]) != std::string_view::npos)
      return std::pair<std::size_t, std::size_t>(somewhere, 1);
    const std::size_t begin = source.find_last_of(breaks, somewhere) + 1;
    return std::pair(begin, std::min(source.find_first_of(breaks, somewhere), source.size()) - begin);
  };
  for (int left = 1 + dice.roll(2); left > 0 && !source.empty(); --left) {
    const auto [from, length] = piece();
    const std::string other = source.substr(from, length);
    const auto [at, size] = piece();
    switch (dice.roll(8)) {
    case 0: source.erase(at, size); break;
    case 1: source.insert(at, other); break;
    case 2: source.resize(at + size); break;
    case 3:
      source.insert(at, dice.pick({"\"",     "$\"{",    "/*",   "“",       "\\",     "\n# 7 \"x\"\n", "import ",
                                   "const ", "[]",      "--",   ".",       "\xFF",   "void ",         "else ",
                                   "spawn ", "enum ",   "?",    "return;", "break;", "struct ",       "=>",
                                   "ref ",   "case 1:", "map<", "sleep();"}));
      break;
    default: source.replace(at, size, other);
    }
  }
  return source;
}

} // namespace test
