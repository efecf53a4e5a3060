#include "large_program.hpp"

#include <fmt/format.h>

#include <array>

namespace bench {
namespace {

/// A function of ten lines. {0} is its number, and {1} and {2} are constants that vary.
struct Shape {
  const char* pxd;
  const char* lua;
};

constexpr std::array shapes{
    Shape{R"(int step{0}(int id, int value) {{
  int total = value + {1};
  for (int i = 0; i < 4; i = i + 1) {{
    total = (total * {2} + i) % 9973;
    if (total > 5000) {{
      total = total - id % 7;
    }}
  }}
  return total;
}}
)",
          R"(function step{0}(id, value)
  local total = value + {1}
  for i = 0, 3 do
    total = (total * {2} + i) % 9973
    if total > 5000 then
      total = total - id % 7
    end
  end
  return total
end
)"},
    Shape{R"(int step{0}(int id, int value) {{
  int seen = sense(id);
  if (seen > {2} && value < {1}) {{
    put(id, seen + value);
  }} else {{
    value = value + seen * 2;
  }}
  while (value > 9000) value = value - 1234;
  return value;
}}
)",
          R"(function step{0}(id, value)
  local seen = sense(id)
  if seen > {2} and value < {1} then
    put(id, seen + value)
  else
    value = value + seen * 2
  end
  while value > 9000 do value = value - 1234 end
  return value
end
)"},
    Shape{R"(int step{0}(int id, int value) {{
  string line = "room {0} holds " + value;
  float height = value * 0.5 + {2}.25;
  if (value % 3 == 0) {{
    line = line + " coins";
  }}
  say(line);
  place(id, height, {1}.0);
  return value + {2};
}}
)",
          R"(function step{0}(id, value)
  local line = "room {0} holds " .. value
  local height = value * 0.5 + {2}.25
  if value % 3 == 0 then
    line = line .. " coins"
  end
  say(line)
  place(id, height, {1}.0)
  return value + {2}
end
)"},
};

} // namespace

LargeProgram generateLargeProgram(int lines) {
  LargeProgram result;
  result.pxd = "extern int sense(int id); extern void put(int id, int value); extern void say(string line); "
               "extern void place(int id, float x, float y); ";
  // A hundred lines are eight functions, and a program of twenty lines that calls them.
  int function = 0;
  for (int unit = 0; unit < lines / 100; ++unit) {
    const std::string& name = result.programs.emplace_back(fmt::format("quest{}", unit));
    std::string pxd = fmt::format("program {}(int id) {{\n  int value = id;\n", name);
    std::string lua = fmt::format("function {}(id)\n  local value = id\n", name);
    for (int i = 0; i < 8; ++i, ++function) {
      const Shape& shape = shapes[static_cast<std::size_t>(function) % shapes.size()];
      const int large = function % 8000 * 37 % 8000;
      const int small = 3 + function % 97;
      result.pxd += fmt::format(fmt::runtime(shape.pxd), function, large, small);
      result.lua += fmt::format(fmt::runtime(shape.lua), function, large, small);
      pxd += fmt::format("  value = step{}(id, value);\n  put(id, value + {});\n", function, i);
      lua += fmt::format("  value = step{}(id, value)\n  put(id, value + {})\n", function, i);
    }
    result.pxd += pxd + "}\n\n";
    result.lua += lua + "end\n\n";
  }
  return result;
}

} // namespace bench
