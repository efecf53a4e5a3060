#pragma once

// Bytecode is compact, but a stack machine spends most of its time in moving values to and from its stack. So each
// module is translated, when it loads, into ops for a register machine, which the fast path runs. An op names the cells
// that it reads and writes, so `a = b + 1` is one op instead of four opcodes.
//
// An opcode is always an instruction of the bytecode, and an op is always one of these.

#include <pxd/detail/cell.hpp>
#include <pxd/verifier.hpp>

#include <vector>

namespace pxd::detail {

// clang-format off
// The list of ops. The threaded interpreter needs a label for each, which only a macro can make. In the suffixes, R is
// an operand in a cell and K is the constant `k`. `a`, `b` and `c` are cells of the window unless said.
#define PXD_SINGLE_OPS(X) \
  /* a = b op c, or b op k */ \
  X(iaddRR, ofCells(Opcode::iadd)) X(iaddRK, ofConstant(Opcode::iadd)) X(isubRR, ofCells(Opcode::isub)) \
  X(isubRK, ofConstant(Opcode::isub)) X(imulRR, ofCells(Opcode::imul)) X(imulRK, ofConstant(Opcode::imul)) \
  X(iandRR, ofCells(Opcode::iand)) X(iandRK, ofConstant(Opcode::iand)) X(iorRR, ofCells(Opcode::ior)) \
  X(iorRK, ofConstant(Opcode::ior)) X(ixorRR, ofCells(Opcode::ixor)) X(ixorRK, ofConstant(Opcode::ixor)) \
  X(ishlRR, ofCells(Opcode::ishl)) X(ishlRK, ofConstant(Opcode::ishl)) X(ishrRR, ofCells(Opcode::ishr)) \
  X(ishrRK, ofConstant(Opcode::ishr)) X(iminRR, ofCells(Opcode::imin)) X(iminRK, ofConstant(Opcode::imin)) \
  X(imaxRR, ofCells(Opcode::imax)) X(imaxRK, ofConstant(Opcode::imax)) X(idivRR, ofCells(Opcode::idiv)) \
  X(idivRK, ofConstant(Opcode::idiv)) X(iremRR, ofCells(Opcode::irem)) X(iremRK, ofConstant(Opcode::irem)) \
  X(faddRR, ofCells(Opcode::fadd)) X(faddRK, ofConstant(Opcode::fadd)) X(fsubRR, ofCells(Opcode::fsub)) \
  X(fsubRK, ofConstant(Opcode::fsub)) X(fmulRR, ofCells(Opcode::fmul)) X(fmulRK, ofConstant(Opcode::fmul)) \
  X(fdivRR, ofCells(Opcode::fdiv)) X(fdivRK, ofConstant(Opcode::fdiv)) X(fremRR, ofCells(Opcode::frem)) \
  X(fremRK, ofConstant(Opcode::frem)) X(fminRR, ofCells(Opcode::fmin)) X(fminRK, ofConstant(Opcode::fmin)) \
  X(fmaxRR, ofCells(Opcode::fmax)) X(fmaxRK, ofConstant(Opcode::fmax)) X(fatan2RR, ofCells(Opcode::fatan2)) \
  X(fatan2RK, ofConstant(Opcode::fatan2)) \
  /* a = op b */ \
  X(inegR, ofCell(Opcode::ineg)) X(inotR, ofCell(Opcode::inot)) X(iabsR, ofCell(Opcode::iabs)) \
  X(fnegR, ofCell(Opcode::fneg)) X(fabsR, ofCell(Opcode::fabs)) X(ffloorR, ofCell(Opcode::ffloor)) \
  X(fceilR, ofCell(Opcode::fceil)) X(froundR, ofCell(Opcode::fround)) X(fsqrtR, ofCell(Opcode::fsqrt)) \
  X(fsinR, ofCell(Opcode::fsin)) X(fcosR, ofCell(Opcode::fcos)) X(intToFloatR, ofCell(Opcode::intToFloat)) \
  X(floatToIntR, ofCell(Opcode::floatToInt)) \
  /* jumps by c if a op b, or a op k */ \
  X(ifIcmpeqRR, ofCells(Opcode::ifIcmpeq)) X(ifIcmpneRR, ofCells(Opcode::ifIcmpne)) \
  X(ifIcmpltRR, ofCells(Opcode::ifIcmplt)) X(ifIcmpleRR, ofCells(Opcode::ifIcmple)) \
  X(ifIcmpgtRR, ofCells(Opcode::ifIcmpgt)) X(ifIcmpgeRR, ofCells(Opcode::ifIcmpge)) \
  X(ifFcmpeqRR, ofCells(Opcode::ifFcmpeq)) X(ifFcmpeqRK, ofConstant(Opcode::ifFcmpeq)) \
  X(ifFcmpneRR, ofCells(Opcode::ifFcmpne)) X(ifFcmpneRK, ofConstant(Opcode::ifFcmpne)) \
  X(ifFcmpltRR, ofCells(Opcode::ifFcmplt)) X(ifFcmpltRK, ofConstant(Opcode::ifFcmplt)) \
  X(ifFcmpleRR, ofCells(Opcode::ifFcmple)) X(ifFcmpleRK, ofConstant(Opcode::ifFcmple)) \
  X(ifFcmpgtRR, ofCells(Opcode::ifFcmpgt)) X(ifFcmpgtRK, ofConstant(Opcode::ifFcmpgt)) \
  X(ifFcmpgeRR, ofCells(Opcode::ifFcmpge)) X(ifFcmpgeRK, ofConstant(Opcode::ifFcmpge)) \
  X(ifFcmpnltRR, ofCells(Opcode::ifFcmpnlt)) X(ifFcmpnltRK, ofConstant(Opcode::ifFcmpnlt)) \
  X(ifFcmpnleRR, ofCells(Opcode::ifFcmpnle)) X(ifFcmpnleRK, ofConstant(Opcode::ifFcmpnle)) \
  X(ifFcmpngtRR, ofCells(Opcode::ifFcmpngt)) X(ifFcmpngtRK, ofConstant(Opcode::ifFcmpngt)) \
  X(ifFcmpngeRR, ofCells(Opcode::ifFcmpnge)) X(ifFcmpngeRK, ofConstant(Opcode::ifFcmpnge)) \
  /* a += k; jumps by c if a op the cell b, or a op the number b */ \
  X(ifIcmpeqLoopR, loopToCell(Opcode::ifIcmpeq)) X(ifIcmpeqLoopK, loopToNumber(Opcode::ifIcmpeq)) \
  X(ifIcmpneLoopR, loopToCell(Opcode::ifIcmpne)) X(ifIcmpneLoopK, loopToNumber(Opcode::ifIcmpne)) \
  X(ifIcmpltLoopR, loopToCell(Opcode::ifIcmplt)) X(ifIcmpltLoopK, loopToNumber(Opcode::ifIcmplt)) \
  X(ifIcmpleLoopR, loopToCell(Opcode::ifIcmple)) X(ifIcmpleLoopK, loopToNumber(Opcode::ifIcmple)) \
  X(ifIcmpgtLoopR, loopToCell(Opcode::ifIcmpgt)) X(ifIcmpgtLoopK, loopToNumber(Opcode::ifIcmpgt)) \
  X(ifIcmpgeLoopR, loopToCell(Opcode::ifIcmpge)) X(ifIcmpgeLoopK, loopToNumber(Opcode::ifIcmpge)) \
  /* Other ops that do not end a segment */ \
  X(nothing, own())         /* holds the cost of a segment that has no op of its own */ \
  X(move, own())            /* a = b */ \
  X(constant, own())        /* a = k */ \
  X(share, own())           /* a = b, with one more reference */ \
  X(shareConstant, own())   /* a = k, with one more reference */ \
  X(replace, own())         /* releases a, whose type has the id c, and moves b there */ \
  X(release, own())         /* releases a, whose type has the id c */ \
  X(releaseWindow, own())   /* the variables of the routine k, and the stack whose id is a */ \
  X(multiplyAdd, own())     /* a = b * k + the number c */ \
  X(listLength, own())      /* a = the length of b */ \
  /* Other ops that end a segment */ \
  X(jump, own())            /* by c */ \
  X(ifInRange, own())       /* jumps by c if a - the number b, unsigned, is at most k: any test of a constant */ \
  X(ifBelowLength, own())   /* a += k; jumps by c if a is less than the length of b */ \
  X(ifNoBits, own())        /* jumps by c if a & k is 0 */ \
  X(ifAnyBits, own())       /* jumps by c if a & k is not 0 */ \
  X(ifEqual, own())         /* pops a and a + 1, of type b; jumps by c if their equality is k */ \
  X(ifSameBits, own())      /* jumps by c if the equality of a and b is k */ \
  X(call, own())            /* the CallSite k, whose window begins at a, has its link at a + b, and ends at c */ \
  X(returnValue, own())     /* a, through the link in b */ \
  X(returnVoid, own())      /* through the link in b */ \
  X(end, own())             /* of the program, or of a call from the engine */ \
  X(sleepR, own())          /* for a */ \
  X(sleepK, own())          /* for k */ \
  X(wait, own())            /* for the event a */ \
  X(hostVoid, own())        /* calls the HostSite k */ \
  X(hostValue, own())       /* a = the HostSite k */ \
  X(hostOwning, own())      /* calls it and releases its arguments; if the number b is 1, a = its result */ \
  X(randomInt, own())       /* a = from b to c */ \
  X(spawn, own())           /* a = a new instance of program b, whose Code is k, with c arguments from a */ \
  X(setInt, own())          /* pops three from a, for the target b */ \
  X(concat, own())          /* a = the ConcatSite k */ \
  X(loadGlobal, own())      /* a = the cell at k */ \
  X(shareGlobal, own())     /* the same, with one more reference */ \
  X(storeGlobal, own())     /* the cell at k = a, which is not counted */ \
  X(addToGlobal, own())     /* a = the int at k, which grows by b */ \
  X(getItem, own())         /* a = b[c], which is not counted */ \
  X(takeItem, own())        /* the same for any type k of list, and releases b */ \
  X(containsItem, own())    /* a = whether the list b has an item with the bits of c */ \
  X(setItem, own())         /* these change a list of plain items, as the ItemSite k says */ \
  X(updateItem, own()) \
  X(pushItem, own()) \
  X(popItem, own()) \
  X(removeItem, own()) \
  X(delegate, own())        /* has the reference interpreter run the opcode at offset a of the routine k */

// A test that only skips one op does that op's work too, so that the processor has no branch to mispredict.
#define PXD_SKIP(X, test, name) X(test##Skips##name, skip(OpKind::test, OpKind::name))
#define PXD_SKIPS(X, test) \
  PXD_SKIP(X, test, iaddRR) PXD_SKIP(X, test, iaddRK) PXD_SKIP(X, test, isubRR) PXD_SKIP(X, test, move) \
  PXD_SKIP(X, test, constant)

// Two ops in a row that share one dispatch. The first gets the pair's kind, and the second stays as it is.
#define PXD_PAIR(X, first, second) X(first##Then##second, pair(OpKind::first, OpKind::second))
#define PXD_INT_PAIRS(X, first) \
  PXD_PAIR(X, first, move) PXD_PAIR(X, first, constant) PXD_PAIR(X, first, iaddRR) PXD_PAIR(X, first, iaddRK) \
  PXD_PAIR(X, first, isubRR) PXD_PAIR(X, first, iremRK) PXD_PAIR(X, first, ifInRange) PXD_PAIR(X, first, ifIcmpltRR) \
  PXD_PAIR(X, first, ifIcmpleRR) PXD_PAIR(X, first, ifIcmpltLoopK) PXD_PAIR(X, first, ifBelowLength) \
  PXD_PAIR(X, first, jump) PXD_PAIR(X, first, call) PXD_PAIR(X, first, returnValue) PXD_PAIR(X, first, hostVoid) \
  PXD_PAIR(X, first, getItem) PXD_PAIR(X, first, sleepK)
#define PXD_FLOAT_PAIRS(X, first) \
  PXD_PAIR(X, first, faddRR) PXD_PAIR(X, first, faddRK) PXD_PAIR(X, first, fsubRR) PXD_PAIR(X, first, fmulRR) \
  PXD_PAIR(X, first, fmulRK) PXD_PAIR(X, first, hostVoid)

#define PXD_ALL_OPS(X) \
  PXD_SINGLE_OPS(X) \
  PXD_SKIPS(X, ifInRange) PXD_SKIPS(X, ifNoBits) PXD_SKIPS(X, ifAnyBits) PXD_SKIPS(X, ifIcmpeqRR) \
  PXD_SKIPS(X, ifIcmpneRR) PXD_SKIPS(X, ifIcmpltRR) PXD_SKIPS(X, ifIcmpleRR) \
  PXD_INT_PAIRS(X, move) PXD_INT_PAIRS(X, constant) PXD_INT_PAIRS(X, iaddRR) PXD_INT_PAIRS(X, iaddRK) \
  PXD_INT_PAIRS(X, isubRR) PXD_INT_PAIRS(X, imulRK) PXD_INT_PAIRS(X, multiplyAdd) PXD_INT_PAIRS(X, iremRK) \
  PXD_INT_PAIRS(X, ifInRange) PXD_INT_PAIRS(X, getItem) PXD_INT_PAIRS(X, hostValue) PXD_INT_PAIRS(X, loadGlobal) \
  PXD_FLOAT_PAIRS(X, faddRR) PXD_FLOAT_PAIRS(X, faddRK) PXD_FLOAT_PAIRS(X, fsubRR) PXD_FLOAT_PAIRS(X, fmulRR) \
  PXD_FLOAT_PAIRS(X, fmulRK) PXD_PAIR(X, hostVoid, sleepK)
// clang-format on

#define PXD_ENUMERATOR(name, shape) name,
enum class OpKind : std::uint16_t { PXD_ALL_OPS(PXD_ENUMERATOR) };
#undef PXD_ENUMERATOR

/// What an op is made of: the work of an opcode in some form, two other ops, or work of its own.
struct OpShape {
  enum Form : std::uint8_t { unique, oneCell, twoCells, cellAndConstant, cellLoop, numberLoop, skipping, paired };

  static constexpr OpShape own() { return {}; }
  static constexpr OpShape ofCell(Opcode opcode) { return {oneCell, opcode}; }
  static constexpr OpShape ofCells(Opcode opcode) { return {twoCells, opcode}; }
  static constexpr OpShape ofConstant(Opcode opcode) { return {cellAndConstant, opcode}; }
  static constexpr OpShape loopToCell(Opcode opcode) { return {cellLoop, opcode}; }
  static constexpr OpShape loopToNumber(Opcode opcode) { return {numberLoop, opcode}; }
  static constexpr OpShape skip(OpKind test, OpKind skipped) { return {skipping, Opcode::nop, test, skipped}; }
  static constexpr OpShape pair(OpKind one, OpKind other) { return {paired, Opcode::nop, one, other}; }

  Form form = unique;
  Opcode opcode = Opcode::nop;
  OpKind first = {};
  OpKind second = {};
};

struct OpInfo {
  std::string_view name;
  OpShape shape;
};

#define PXD_ROW(name, shape) {#name, OpShape::shape},
inline constexpr OpInfo opTable[] = {PXD_ALL_OPS(PXD_ROW)};
#undef PXD_ROW

constexpr const OpShape& shapeOf(OpKind kind) { return opTable[static_cast<std::size_t>(kind)].shape; }

/// Whether the op's only effect is a plain value in `a`, so that it can write to any other cell as well.
constexpr bool onlyComputes(OpKind kind) {
  const OpShape& shape = shapeOf(kind);
  if (shape.form == OpShape::unique)
    return kind == OpKind::move || kind == OpKind::constant || kind == OpKind::multiplyAdd ||
           kind == OpKind::listLength;
  // A divisor in a cell may be zero.
  const bool mayFault = shape.form == OpShape::twoCells && info(shape.opcode).conduct.mayFault;
  return shape.form <= OpShape::cellAndConstant && !isJump(shape.opcode) && !mayFault;
}

struct Op {
  OpKind kind = OpKind::jump;
  /// At the start of a segment: the file's opcodes from here up to and including the one that ends it.
  std::uint16_t cost = 0;
  std::uint32_t a = 0;
  std::uint32_t b = 0;
  std::uint32_t c = 0; ///< A jump's distance is signed, and in bytes.
  Cell k = {};
};

struct Binding;
struct Code;

/// One `call` in the code. A function's window links to the site that called it, in both interpreters.
struct CallSite {
  const Code* callee = nullptr;
  const Op* resume = nullptr;
  std::uint32_t windowOffset = 0; ///< From the caller's window to the callee's.
  std::uint32_t pc = 0;           ///< Of the opcode after the call.
  StackId below = StackId::empty; ///< The caller's stack under the arguments.
  const Code* caller = nullptr;   ///< Null if the engine made the call.
  const Op* entry = nullptr;      ///< These two repeat the callee's, which spares the fast path a load.
  std::uint32_t variables = 0;    ///< That are no parameters.
};

struct HostSite {
  const Binding* binding = nullptr;
  std::vector<std::uint32_t> cells;
};

/// One of the values that are joined into a string.
struct TextPart {
  enum Kind : std::uint8_t { integer, real, borrowed, owned, constant };

  Kind kind = constant;
  std::uint32_t cell = 0;
  Cell string = {}; ///< Of a constant.
};

using ConcatSite = std::vector<TextPart>;

struct ItemSite {
  Cell* global = nullptr; ///< The list, if it is not in the cell `list`.
  std::uint32_t list = 0;
  std::uint32_t index = 0;
  std::uint32_t value = 0;
  Type type;
  Opcode combine = Opcode::nop;
};

} // namespace pxd::detail
