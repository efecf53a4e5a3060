// The exact segments and ops of small routines.

#include "code/live_cells.hpp"
#include "support/catch.hpp"
#include "support/compiled.hpp"
#include "support/game.hpp"

#include <fmt/format.h>

namespace {

using test::Lines;

/// The last routine of a module that has no externs, translated without a manager.
class Translated {
public:
  explicit Translated(const pxd::VerifiedModule& module)
      : image_(module, std::make_shared<pxd::detail::Heap>(nullptr, UINT64_MAX)) {
    for (const pxd::Global& global : module.module().globals)
      image_.globals.push_back(std::make_shared<pxd::detail::GlobalSlot>(image_.heap, global));
    pxd::detail::ProgramTable programs;
    REQUIRE(image_.prepare({}, programs));
    cutIntoSegments(module, code().index, segments_);
  }

  /// `start-end costs N`, and how it ends unless by its last opcode.
  Lines segments() const {
    Lines lines;
    for (const pxd::detail::Segment& segment : segments_) {
      constexpr std::array endings{"", ", cut", ", returns"};
      const std::uint32_t base = code().routine->start;
      lines.push_back(fmt::format("{}-{} costs {}{}", segment.start - base, segment.end - base, segment.cost,
                                  endings.at(segment.ending)));
    }
    return lines;
  }

  std::vector<std::vector<std::uint32_t>> liveCells() const { return findLiveCells(code(), segments_); }

  /// `kind a b`, after the cost where a segment begins.
  Lines ops() const {
    Lines lines;
    for (const pxd::detail::Op* op = code().entry; op != image_.ops.data() + image_.ops.size(); ++op) {
      lines.push_back(fmt::format("{}{} {} {}", op->cost != 0 ? fmt::format("[{}] ", op->cost) : "",
                                  pxd::detail::opTable[static_cast<std::size_t>(op->kind)].name, op->a, op->b));
    }
    return lines;
  }

private:
  const pxd::detail::Code& code() const { return image_.routines.back(); }

  pxd::detail::Image image_;
  std::vector<pxd::detail::Segment> segments_;
};

Translated ofProgram(const std::string& body) {
  return Translated(test::assembled(".global int g .program p\n" + body + "\n.end_program"));
}

using Cells = std::vector<std::vector<std::uint32_t>>;

} // namespace

TEST_CASE("straight arithmetic is one segment, and its loads and stores need no ops") {
  const Translated function(test::compiledSource("int f(int a, int b) { int c = a * 3 + 1; return c - b; }"));
  CHECK(function.segments() == Lines{"0-18 costs 10"});
  CHECK(function.ops() == Lines{"[10] multiplyAddThenisubRR 3 0", "isubRRThenreturnValue 4 3", "returnValue 4 2"});
  CHECK(function.liveCells() == Cells{{0, 1, 2}});
}

TEST_CASE("a segment that falls into a loop shares the loop's end") {
  const Translated loop = ofProgram("iconst_0 istore 1 top: iinc 1 1 iload 1 iconst_5 if_icmplt top");
  CHECK(loop.segments() == Lines{"0-20 costs 6", "4-20 costs 4", "20-20 costs 0, returns"});
  CHECK(loop.ops() == Lines{"[6] constantThenifIcmpltLoopK 0 0", "[4] ifIcmpltLoopK 0 5", "end 0 0"});
  CHECK(loop.liveCells() == Cells{{}, {0}, {}});
}

TEST_CASE("a segment with no work before a jump's target gets an op to hold its cost") {
  const Translated loop = ofProgram("nop top: goto top");
  CHECK(loop.segments() == Lines{"0-6 costs 2", "1-6 costs 1"});
  CHECK(loop.ops() == Lines{"[2] nothing 0 0", "[1] jump 0 0"});
}

TEST_CASE("what can fault or be observed ends a segment") {
  const Translated global = ofProgram("gload g iconst_1 iadd gstore g");
  CHECK(global.segments() == Lines{"0-5 costs 1", "5-12 costs 3", "12-12 costs 0, returns"});
  CHECK(global.ops() == Lines{"[1] loadGlobalTheniaddRK 0 0", "[3] iaddRK 0 0", "storeGlobal 0 0", "end 0 0"});
  CHECK(global.liveCells() == Cells{{}, {0}, {}});

  CHECK(ofProgram("iload 1 iconst_2 idiv istore 1").segments() == Lines{"0-8 costs 4, returns"});
  CHECK(ofProgram("iload 1 iconst_0 idiv istore 1").segments() == Lines{"0-5 costs 3", "5-8 costs 1, returns"});
  CHECK(ofProgram("iload 1 iload 1 idiv pop").ops() == Lines{"[3] idivRR 1 0", "[1] end 0 0"});
}

TEST_CASE("letting go of a list ends a segment, and letting go of a string does not") {
  const Translated list = ofProgram("zero int[] store int[] 1 nop");
  CHECK(list.segments() == Lines{"0-6 costs 2", "6-7 costs 1, returns"});
  CHECK(list.ops() == Lines{"[2] shareConstant 1 0", "replace 0 1", "jump 0 0", "[1] releaseWindow 0 0", "end 0 0"});
  CHECK(list.liveCells() == Cells{{0}, {0}});
  CHECK(ofProgram("zero string store string 1 nop").segments() == Lines{"0-7 costs 3, returns"});
  CHECK(ofProgram("load int[] 1 list_length pop").segments() == Lines{"0-6 costs 3, returns"});
  CHECK(ofProgram("zero int[] list_length pop").segments() == Lines{"0-3 costs 2", "3-4 costs 1, returns"});
}

TEST_CASE("a long run is cut, and unreachable code has no segment") {
  std::string nops;
  for (int i = 0; i < 70; ++i) nops += "nop ";
  CHECK(ofProgram(nops).segments() == Lines{"0-64 costs 64, cut", "64-70 costs 6, returns"});
  CHECK(ofProgram("return nop nop").segments() == Lines{"0-1 costs 1"});
}

TEST_CASE("a variable is live wherever some path reads it before writing it") {
  const Translated paths = ofProgram(R"(
    top: gload g ifeq other
    iload 1 gstore g
    iconst_1 istore 2
    other: iload 2 sleep
    iconst_0 istore 1 goto top)");
  CHECK(paths.liveCells() == Cells{{0, 1}, {0, 1, 2}, {0}, {}, {1}, {1}});
}
