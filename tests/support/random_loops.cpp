#include "support/random_loops.hpp"

#include "support/dice.hpp"

#include <fmt/core.h>

#include <array>

namespace test {
namespace {

// Each piece is rolled in a statement of its own, since compilers work out arguments in different orders.
class LoopWriter {
public:
  explicit LoopWriter(unsigned seed) : dice_(seed) {}

  std::string write() {
    std::string text =
        "struct P { int n; vec2 at; int[] bag = [1, 2, 3, 4]; }\nint[] shared = [4, 3, 2, 1];\nint total;\n";
    for (; helpers_ < 5; ++helpers_) {
      text += fmt::format("int h{}(int a, int b) {{ ", helpers_);
      for (int i = dice_.roll(3); i > 0; --i)
        text += fill(dice_.pick({"if (C) return N; ", "if (C) a = N; ", "if (C) b = N; else a = N; "}));
      text += fill("return N; }\n");
    }
    for (int program = 0; program < 5; ++program) {
      text += fmt::format("program p{} trigger_on_init {{ int a = {}; int b = 5;", program, program);
      text += " int[] list = [1, 2, 3, 4]; int[] other = list; float f = 1; int[][] grid = [list, [5, 6, 7, 8], list, "
              "other];"
              " P[] ps = [P(), P(), P(), P()];\n for (int round = 0; round < 9; round++) {\n";
      for (int loop = 0; loop < 2; ++loop) {
        text += dice_.pick({"  for (int i = 0; i < 4; i++) { ", "  for (int i = 3; i >= 0; i--) { ",
                            "  for (int i, int _item : other) { "});
        for (int i = dice_.roll(4); i >= 0; --i) text += fill(dice_.pick(statements)) + ' ';
        text += "}\n";
      }
      text +=
          "  print($\"{a} {b} {f} {list} {other} {grid} {ps} {shared} {total}\"); other = slice(other, 0, 4);\n }\n}\n";
    }
    return text;
  }

private:
  static constexpr std::array statements{"a = N;",
                                         "b += N;",
                                         "if (C) a = N;",
                                         "if (C) a = N; else b = N;",
                                         "if (C) a++; else if (C) b--;",
                                         "a = C ? N : N;",
                                         "if (C && C) b = N;",
                                         "if (C) continue;",
                                         "if (C && C) break;",
                                         "list[I] = N;",
                                         "list[I] += N;",
                                         "a += list[I];",
                                         "other = list;",
                                         "list = other;",
                                         "other[I] = N;",
                                         "if (length(list) < 9) push(list, N);",
                                         "if (length(list) > 4) pop(list);",
                                         "b += length(list);",
                                         "b = grid[I][I];",
                                         "grid[I][I] = N;",
                                         "grid[I] = list;",
                                         "list = grid[I];",
                                         "shared[I] += N;",
                                         "shared = list;",
                                         "a ^= shared[I];",
                                         "total += N;",
                                         "f = f * 0.5 + list[I];",
                                         "ps[I].n += N;",
                                         "ps[I].at += vec2(f, a);",
                                         "a += ps[I].bag[I];",
                                         "ps[I] = ps[I];",
                                         "ps[I].bag = list;",
                                         "if (contains(list, a & 7)) b++;",
                                         "a = N / (b | 1);"};

  /// `N` stands for a number, `C` for a condition, and `I` for an index.
  std::string fill(std::string_view pattern, int depth = 0) {
    std::string text;
    for (const char letter : pattern) {
      if (letter == 'N') {
        text += number(depth + 1);
      } else if (letter == 'C') {
        text += fill(dice_.pick({"a < N", "b == N", "(a & 1) == 0", "N > 3", "a != b", "b >= N"}), depth + 1);
      } else if (letter == 'I') {
        text += dice_.oneIn(60) ? "a & 7" : dice_.pick({"i & 3", "a & 3", "2", "(b + i) & 3"});
      } else {
        text += letter;
      }
    }
    return text;
  }

  std::string number(int depth) {
    if (depth > 2 || dice_.oneIn(2)) return dice_.pick({"a", "b", "a", "b", "1", "7", "-3", "2147483647"});
    if (helpers_ > 0 && dice_.oneIn(3)) {
      const int helper = dice_.roll(helpers_);
      return fmt::format("h{}", helper) + fill("(N, N)", depth);
    }
    return fill(dice_.pick({"(N + N)", "(N - N)", "(N * 3)", "(N >> 1)", "min(N, N)", "abs(N)", "(N % 5)"}), depth);
  }

  Dice dice_;
  int helpers_ = 0;
};

} // namespace

std::string randomLoops(unsigned seed) { return LoopWriter(seed).write(); }

} // namespace test
