#pragma once

// The register code that the fast path runs. docs/architecture.md explains segments and their costs.

#include <pxd/detail/cell.hpp>
#include <pxd/verifier.hpp>

#include <vector>

namespace pxd::detail {

// Families of ops, each member named after the opcode whose work it does. In the suffixes, R is an operand in a
// cell and K is the constant `k`.
// clang-format off
#define PXD_INT_BINARY(X) X(iadd) X(isub) X(imul) X(iand) X(ior) X(ixor) X(ishl) X(ishr) X(imin) X(imax)
#define PXD_INT_UNARY(X) X(ineg) X(inot) X(iabs)
#define PXD_INT_DIVISION(X) X(idiv) X(irem)
#define PXD_INT_BRANCH(X) X(ifIcmpeq) X(ifIcmpne) X(ifIcmplt) X(ifIcmple) X(ifIcmpgt) X(ifIcmpge)
#define PXD_FLOAT_BINARY(X) X(fadd) X(fsub) X(fmul) X(fdiv) X(frem) X(fmin) X(fmax) X(fatan2)
#define PXD_FLOAT_UNARY(X) X(fneg) X(fabs) X(ffloor) X(fceil) X(fround) X(fsqrt) X(fsin) X(fcos)
#define PXD_FLOAT_BRANCH(X) X(ifFcmpeq) X(ifFcmpne) X(ifFcmplt) X(ifFcmple) X(ifFcmpgt) X(ifFcmpge) \
                            X(ifFcmpnlt) X(ifFcmpnle) X(ifFcmpngt) X(ifFcmpnge)

// Makes a family the labels of one case.
#define PXD_CASE(name) case Opcode::name:

// A test that only skips one of these ops does its work too, without a branch for the processor to mispredict.
#define PXD_SKIPPABLE(X, test) X(test, iaddRR) X(test, iaddRK) X(test, isubRR) X(test, move) X(test, constant)
#define PXD_SKIPS(X) \
  PXD_SKIPPABLE(X, ifInRange) PXD_SKIPPABLE(X, ifNoBits) PXD_SKIPPABLE(X, ifAnyBits) \
  PXD_SKIPPABLE(X, ifIcmpeqRR) PXD_SKIPPABLE(X, ifIcmpneRR) PXD_SKIPPABLE(X, ifIcmpltRR) PXD_SKIPPABLE(X, ifIcmpleRR)

// Two ops in a row that share one dispatch. The first gets the pair's kind, and the second stays as it is.
#define PXD_THEN_INT(X, first) \
  X(first, move) X(first, constant) X(first, iaddRR) X(first, iaddRK) X(first, isubRR) X(first, iremRK) \
  X(first, ifInRange) X(first, ifIcmpltRR) X(first, ifIcmpleRR) X(first, ifIcmpltLoopK) X(first, ifBelowLength) \
  X(first, jump) X(first, call) X(first, returnValue) X(first, hostVoid) X(first, getItem) X(first, sleepK)
#define PXD_THEN_FLOAT(X, first) \
  X(first, faddRR) X(first, faddRK) X(first, fsubRR) X(first, fmulRR) X(first, fmulRK) X(first, hostVoid)
#define PXD_PAIRS(X) \
  PXD_THEN_INT(X, move) PXD_THEN_INT(X, constant) PXD_THEN_INT(X, iaddRR) PXD_THEN_INT(X, iaddRK) \
  PXD_THEN_INT(X, isubRR) PXD_THEN_INT(X, imulRK) PXD_THEN_INT(X, multiplyAdd) PXD_THEN_INT(X, iremRK) \
  PXD_THEN_INT(X, ifInRange) PXD_THEN_INT(X, getItem) PXD_THEN_INT(X, hostValue) PXD_THEN_INT(X, loadGlobal) \
  PXD_THEN_FLOAT(X, faddRR) PXD_THEN_FLOAT(X, faddRK) PXD_THEN_FLOAT(X, fsubRR) PXD_THEN_FLOAT(X, fmulRR) \
  PXD_THEN_FLOAT(X, fmulRK) X(hostVoid, sleepK)

// Each use defines PXD_OP(name) and expands PXD_ALL_OPS. `a`, `b` and `c` are cells of the frame unless said.
#define PXD_OP_R(name) PXD_OP(name##R)                        /* a = op b */
#define PXD_OP_RR_RK(name) PXD_OP(name##RR) PXD_OP(name##RK)  /* a = b op c or k; or jump by c if a op b or k */
#define PXD_OP_RR(name) PXD_OP(name##RR)
#define PXD_OP_LOOP(name) PXD_OP(name##LoopR) PXD_OP(name##LoopK) /* a += k; jump by c if a op cell b or number b */
#define PXD_OP_SKIP(test, name) PXD_OP(test##Skips##name)
#define PXD_OP_PAIR(first, second) PXD_OP(first##Then##second)
#define PXD_ALL_OPS PXD_SINGLE_OPS PXD_SKIPS(PXD_OP_SKIP) PXD_PAIRS(PXD_OP_PAIR)
#define PXD_SINGLE_OPS \
  PXD_INT_BINARY(PXD_OP_RR_RK) PXD_INT_DIVISION(PXD_OP_RR_RK) PXD_INT_UNARY(PXD_OP_R) \
  PXD_FLOAT_BINARY(PXD_OP_RR_RK) PXD_FLOAT_UNARY(PXD_OP_R) \
  PXD_INT_BRANCH(PXD_OP_RR) PXD_INT_BRANCH(PXD_OP_LOOP) PXD_FLOAT_BRANCH(PXD_OP_RR_RK) \
  /* Ops that nobody else can observe. */ \
  PXD_OP(move)             /* a = b */ \
  PXD_OP(constant)         /* a = k */ \
  PXD_OP(share)            /* a = b, with one more reference */ \
  PXD_OP(shareConstant)    /* a = k, with one more reference */ \
  PXD_OP(replace)          /* releases a, of type c, and moves b there */ \
  PXD_OP(release)          /* releases a, of type c */ \
  PXD_OP(releaseFrame)     /* the variables of the routine k, and the stack whose id is a */ \
  PXD_OP(multiplyAdd)      /* a = b * k + the number c */ \
  PXD_OP(intToFloat)       /* a = b */ \
  PXD_OP(floatToInt)       /* a = b */ \
  PXD_OP(listLength)       /* a = the length of b */ \
  /* Ops that end a segment, as the branches and idivRR and iremRR do. */ \
  PXD_OP(jump)             /* by c */ \
  PXD_OP(ifInRange)        /* jumps by c if a - the number b, unsigned, is at most k: any test of a constant */ \
  PXD_OP(ifBelowLength)    /* a += k; jumps by c if a is less than the length of b */ \
  PXD_OP(ifNoBits)         /* jumps by c if a & k is 0 */ \
  PXD_OP(ifAnyBits)        /* jumps by c if a & k is not 0 */ \
  PXD_OP(ifEqual)          /* pops a and a + 1, of type b; jumps by c if their equality is k */ \
  PXD_OP(ifSameBits)       /* jumps by c if the equality of a and b is k */ \
  PXD_OP(call)             /* the CallSite k, whose frame begins at a, has its link at a + b, and ends at c */ \
  PXD_OP(returnValue)      /* a, through the link in b */ \
  PXD_OP(returnVoid)       /* through the link in b */ \
  PXD_OP(end)              /* of the program, or of a call from the engine */ \
  PXD_OP(sleepR)           /* for a */ \
  PXD_OP(sleepK)           /* for k */ \
  PXD_OP(wait)             /* for the event a */ \
  PXD_OP(hostVoid)         /* calls the HostSite k */ \
  PXD_OP(hostValue)        /* a = the HostSite k */ \
  PXD_OP(hostOwning)       /* calls it and releases its arguments; if the number b is 1, a = its result */ \
  PXD_OP(randomInt)        /* a = from b to c */ \
  PXD_OP(setInt)           /* pops three from a, for the target b */ \
  PXD_OP(concat)           /* a = the ConcatSite k */ \
  PXD_OP(loadGlobal)       /* a = the cell at k */ \
  PXD_OP(shareGlobal)      /* the same, with one more reference */ \
  PXD_OP(storeGlobal)      /* the cell at k = a, which is not counted */ \
  PXD_OP(addToGlobal)      /* a = the int at k, which grows by b */ \
  PXD_OP(getItem)          /* a = b[c], which is not counted */ \
  PXD_OP(takeItem)         /* the same for any type k of list, and releases b */ \
  PXD_OP(containsItem)     /* a = whether the list b has an item with the bits of c */ \
  PXD_OP(setItem)          /* these change a list of plain items, as the ItemSite k says */ \
  PXD_OP(updateItem) \
  PXD_OP(pushItem) \
  PXD_OP(popItem) \
  PXD_OP(removeItem) \
  PXD_OP(step)             /* has the reference interpreter run the opcode at offset a of the routine k */
// clang-format on

enum class OpKind : std::uint16_t {
#define PXD_OP(name) name,
  PXD_ALL_OPS
#undef PXD_OP
};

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

/// One `call` in the code. A function's frame links to the site that called it, in both interpreters.
struct CallSite {
  const Code* callee = nullptr;
  const Op* resume = nullptr;
  std::uint32_t frameOffset = 0;  ///< From the caller's frame to the callee's.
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
