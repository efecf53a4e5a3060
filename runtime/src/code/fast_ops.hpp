#pragma once

// Bytecode is compact, but a stack machine spends most of its time in moving values to and from its stack. So each
// module is translated, when it loads, into ops for a register machine, which the fast path runs. An op names the cells
// that it reads and writes, so `a = b + 1` is one op instead of four opcodes.
//
// An opcode is always an instruction of the bytecode, and an op is always one of these.

#include <pxd/detail/turn_state.hpp>
#include <pxd/verifier.hpp>

#include <vector>

namespace pxd::detail {

// clang-format off
// The list of ops. The threaded interpreter needs a label for each, which only a macro can make. In the suffixes, R is
// an operand in a cell and K is the constant `k`. `a`, `b` and `c` are cells of the window unless said.
#define PXD_VECTOR_OPS(X, n) \
  /* a = b op c, where a number in the cell c, or k, may stand for a vector with it in each part */ \
  X(vadd##n, ofVectors(Opcode::vadd, n)) X(vsub##n, ofVectors(Opcode::vsub, n)) X(vmul##n, ofVectors(Opcode::vmul, n)) \
  X(vdiv##n, ofVectors(Opcode::vdiv, n)) X(vdot##n, ofVectors(Opcode::vdot, n)) \
  X(vdistance##n, ofVectors(Opcode::vdistance, n)) X(vmulR##n, ofVectorAndCell(Opcode::vmul, n)) \
  X(vdivR##n, ofVectorAndCell(Opcode::vdiv, n)) X(vmulK##n, ofVectorAndConstant(Opcode::vmul, n)) \
  /* a = op b */ \
  X(vlength##n, ofVectors(Opcode::vlength, n)) X(splat##n, ofVectors(Opcode::vecSplat, n)) \
  X(move##n, ofVectors(Opcode::load, n))

// The PlaceSite k, with its value in b and its result in a. An update adds or subtracts. Each ends a segment.
#define PXD_PLACE_OPS(X, path) \
  X(path##Get, ofPlace(Opcode::get, Path::path)) X(path##Set, ofPlace(Opcode::set, Path::path)) \
  X(path##Update, ofPlace(Opcode::update, Path::path))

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
  PXD_VECTOR_OPS(X, 2) PXD_VECTOR_OPS(X, 3) \
  PXD_PLACE_OPS(X, field) PXD_PLACE_OPS(X, item) PXD_PLACE_OPS(X, itemField) PXD_PLACE_OPS(X, key) \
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
  X(calculate, own())       /* the opcode whose number is b, on operands from a on, with vectors of width c */ \
  X(exchangeCombined, own()) /* b = b op a, and a = what b held, for the opcode k and floats of width c */ \
  /* Other ops that end a segment */ \
  X(jump, own())            /* by c */ \
  X(ifInRange, own())       /* jumps by c if a - the number b, unsigned, is at most k: any test of a constant */ \
  X(ifBelowLength, own())   /* a += k; jumps by c if a is less than the length of b */ \
  X(ifNoBits, own())        /* jumps by c if a & k is 0 */ \
  X(ifAnyBits, own())       /* jumps by c if a & k is not 0 */ \
  X(ifEqual, own())         /* pops two of type b from a on; jumps by c if their equality is k */ \
  X(ifSameBits, own())      /* jumps by c if the equality of a and b is k */ \
  X(call, own())            /* the CallSite k, whose window begins at a, has its link at a + b, and ends at c */ \
  X(returnValue, own())     /* a, through the link in b */ \
  X(callValue, own())       /* the CallSite k, whose window begins at a, with the function in b */ \
  X(callImport, own())      /* the CallSite k, which the reference interpreter does */ \
  X(returnVector, own())    /* a, of width c, through the link in b */ \
  X(handBack, own())        /* the result a and the ref parameters of the routine k; c is the id of the stack under a */ \
  X(returnVoid, own())      /* through the link in b */ \
  X(end, own())             /* of the program, or of a call from the engine */ \
  X(sleepR, own())          /* for a */ \
  X(sleepK, own())          /* for k */ \
  X(wait, own())            /* for the event a */ \
  X(hostVoid, own())        /* calls the HostSite k */ \
  X(hostValue, own())       /* a = the HostSite k */ \
  X(hostOwning, own())      /* calls it and releases its arguments; if the number b is 1, a = its result */ \
  X(hostData, own())        /* the same for any signature, with the result from a on */ \
  X(randomInt, own())       /* a = from b to c */ \
  X(spawn, own())           /* a = a new instance of program b, whose Code is k, with c cells of arguments from a */ \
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
  X(place, own())           /* the PlaceSite k, of any kind */ \
  X(newStruct, own())       /* a = a struct of the Shape k, whose fields lie from a on */ \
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

#define PXD_SUM_PAIRS(X, first) PXD_PAIR(X, first, vadd3) PXD_PAIR(X, first, vsub3)

#define PXD_ALL_OPS(X) \
  PXD_SINGLE_OPS(X) \
  PXD_SKIPS(X, ifInRange) PXD_SKIPS(X, ifNoBits) PXD_SKIPS(X, ifAnyBits) PXD_SKIPS(X, ifIcmpeqRR) \
  PXD_SKIPS(X, ifIcmpneRR) PXD_SKIPS(X, ifIcmpltRR) PXD_SKIPS(X, ifIcmpleRR) \
  PXD_INT_PAIRS(X, move) PXD_INT_PAIRS(X, constant) PXD_INT_PAIRS(X, iaddRR) PXD_INT_PAIRS(X, iaddRK) \
  PXD_INT_PAIRS(X, isubRR) PXD_INT_PAIRS(X, imulRK) PXD_INT_PAIRS(X, multiplyAdd) PXD_INT_PAIRS(X, iremRK) \
  PXD_INT_PAIRS(X, ifInRange) PXD_INT_PAIRS(X, getItem) PXD_INT_PAIRS(X, hostValue) PXD_INT_PAIRS(X, loadGlobal) \
  PXD_FLOAT_PAIRS(X, faddRR) PXD_FLOAT_PAIRS(X, faddRK) PXD_FLOAT_PAIRS(X, fsubRR) PXD_FLOAT_PAIRS(X, fmulRR) \
  PXD_FLOAT_PAIRS(X, fmulRK) PXD_PAIR(X, hostVoid, sleepK)                                                             \
  PXD_SUM_PAIRS(X, fieldGet) PXD_SUM_PAIRS(X, itemFieldGet) PXD_SUM_PAIRS(X, vmulR3) PXD_SUM_PAIRS(X, vmulK3)          \
  PXD_SUM_PAIRS(X, vdivR3) PXD_PAIR(X, vsub3, vdot3) PXD_PAIR(X, itemGet, replace) PXD_PAIR(X, fieldGet, pushItem)     \
  PXD_PAIR(X, itemFieldGet, fmulRR) PXD_PAIR(X, itemFieldGet, ifInRange) PXD_PAIR(X, itemFieldGet, isubRR)             \
  PXD_PAIR(X, itemFieldGet, imulRK) PXD_PAIR(X, fmulRR, vmulR3) PXD_PAIR(X, vmulR3, itemFieldUpdate)                   \
  PXD_PAIR(X, constant, itemFieldUpdate) PXD_PAIR(X, fsqrtR, fmulRR)
// clang-format on

#define PXD_ENUMERATOR(name, shape) name,
enum class OpKind : std::uint16_t { PXD_ALL_OPS(PXD_ENUMERATOR) };
#undef PXD_ENUMERATOR

/// The steps to a place, besides a last one to a vector's part.
enum class Path : std::uint8_t { field, item, itemField, key };
/// What a place holds. `other` is a counted value that is read, or a float that is updated.
enum class Cargo : std::uint8_t { plain, vector3, vector2, other };

/// What an op is made of: the work of an opcode in some form, two other ops, or work of its own.
struct OpShape {
  enum Form : std::uint8_t {
    unique,
    oneCell,
    twoCells,
    cellAndConstant,
    cellLoop,
    numberLoop,
    skipping,
    paired,
    vectors,
    vectorAndCell,
    vectorAndConstant,
    atPlace
  };

  static constexpr OpShape own() { return {}; }
  static constexpr OpShape ofCell(Opcode opcode) { return {oneCell, opcode}; }
  static constexpr OpShape ofCells(Opcode opcode) { return {twoCells, opcode}; }
  static constexpr OpShape ofConstant(Opcode opcode) { return {cellAndConstant, opcode}; }
  static constexpr OpShape loopToCell(Opcode opcode) { return {cellLoop, opcode}; }
  static constexpr OpShape loopToNumber(Opcode opcode) { return {numberLoop, opcode}; }
  static constexpr OpShape ofVectors(Opcode opcode, std::uint32_t width) { return {vectors, opcode, {}, {}, width}; }
  static constexpr OpShape ofVectorAndCell(Opcode opcode, std::uint32_t width) {
    return {vectorAndCell, opcode, {}, {}, width};
  }
  static constexpr OpShape ofVectorAndConstant(Opcode opcode, std::uint32_t width) {
    return {vectorAndConstant, opcode, {}, {}, width};
  }
  static constexpr OpShape ofPlace(Opcode opcode, Path path) { return {atPlace, opcode, {}, {}, 1, path}; }
  static constexpr OpShape skip(OpKind test, OpKind skipped) { return {skipping, Opcode::nop, test, skipped}; }
  static constexpr OpShape pair(OpKind one, OpKind other) { return {paired, Opcode::nop, one, other}; }

  constexpr bool hasVectors() const { return width > 1; }
  constexpr bool operator==(const OpShape&) const = default;

  Form form = unique;
  Opcode opcode = Opcode::nop;
  OpKind first = {};
  OpKind second = {};
  std::uint32_t width = 1; ///< Of its vectors.
  Path path = {};
};

struct OpInfo {
  std::string_view name;
  OpShape shape;
};

#define PXD_ROW(name, shape) {#name, OpShape::shape},
inline constexpr OpInfo opTable[] = {PXD_ALL_OPS(PXD_ROW)};
#undef PXD_ROW

constexpr const OpShape& shapeOf(OpKind kind) { return opTable[static_cast<std::size_t>(kind)].shape; }

/// The shape must be that of an op for vectors or places.
constexpr OpKind findKind(const OpShape& shape) {
  auto kind = static_cast<std::size_t>(OpKind::vadd2);
  while (opTable[kind].shape != shape) ++kind;
  return static_cast<OpKind>(kind);
}

/// Whether the op's only effect is a plain value of one cell in `a`.
constexpr bool onlyComputes(OpKind kind) {
  const OpShape& shape = shapeOf(kind);
  if (shape.form == OpShape::unique)
    return kind == OpKind::move || kind == OpKind::constant || kind == OpKind::multiplyAdd ||
           kind == OpKind::listLength;
  // A divisor in a cell may be zero.
  const bool mayFault = shape.form == OpShape::twoCells && info(shape.opcode).conduct.mayFault;
  return shape.form <= OpShape::cellAndConstant && !isJump(shape.opcode) && !mayFault;
}

/// The width of the plain value in `a` that is the op's only effect, or else 0. Such an op can write to any other cell
/// as well.
constexpr std::uint32_t computedWidth(OpKind kind) {
  const OpShape& shape = shapeOf(kind);
  if (!shape.hasVectors()) return onlyComputes(kind) ? 1 : 0;
  return info(shape.opcode).pushes == "F" ? 1 : shape.width;
}

/// For an op that is not fused with another.
constexpr bool endsItsSegment(OpKind kind) {
  return computedWidth(kind) == 0 && (kind < OpKind::nothing || kind >= OpKind::jump);
}

static_assert(sizeof(Op) == 24, "native code is made on one platform for another, and knows the distances of jumps");

struct Binding;
struct Code;
class ModuleTypes;

/// One `call` or `call_value` in the code. A function's window links to the site that called it, in both interpreters.
struct CallSite {
  const Code* callee = nullptr; ///< Null where a function value or an import is called.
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
  std::vector<std::uint32_t> cells; ///< The first of each argument.
  const Extern* callee = nullptr;
  const ModuleTypes* types = nullptr;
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
