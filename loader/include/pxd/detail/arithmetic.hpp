#pragma once

// What the arithmetic opcodes compute. Both interpreters and the constant folder call these, so they cannot differ.

#include <pxd/opcodes.hpp>

#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>

namespace pxd::detail {

/// The same bits on every platform, which the C library's functions are not.
double sine(double radians);
double cosine(double radians);
double tangent(double radians);
double arcSine(double x);
double arcCosine(double x);
double arcTangent(double x);
double arcTangent(double y, double x);
double exponential(double x);
double logarithm(double x);
/// Where the true result is a float, this gives it exactly.
double raiseToPower(double base, double exponent);
/// What `std::fmod` gives, but quickly however far apart the two are. A C library may take a step for each bit between.
double floatRemainder(double dividend, double divisor);

constexpr std::int32_t wrap(std::int64_t value) { return static_cast<std::int32_t>(static_cast<std::uint32_t>(value)); }

constexpr bool dividesInts(Opcode opcode) { return opcode == Opcode::idiv || opcode == Opcode::irem; }

/// An opcode that takes ints to an int. One with a single operand ignores `b`. A divisor must not be 0.
constexpr std::int32_t computeInt(Opcode opcode, std::int32_t a, std::int32_t b = 0) {
  const std::int64_t wide = a;
  switch (opcode) {
  case Opcode::iadd: return wrap(wide + b);
  case Opcode::isub: return wrap(wide - b);
  case Opcode::imul: return wrap(wide * b);
  case Opcode::idiv: return b == -1 ? wrap(-wide) : a / b;
  case Opcode::irem: return b == -1 ? 0 : a % b;
  case Opcode::iand: return a & b;
  case Opcode::ior: return a | b;
  case Opcode::ixor: return a ^ b;
  case Opcode::ishl: return wrap(static_cast<std::uint32_t>(a) << (b & 31));
  case Opcode::ishr: return a >> (b & 31);
  case Opcode::imin: return b < a ? b : a;
  case Opcode::imax: return b > a ? b : a;
  case Opcode::ineg: return wrap(-wide);
  case Opcode::inot: return ~a;
  case Opcode::iabs: return wrap(a < 0 ? -wide : wide);
  case Opcode::isign: return a > 0 ? 1 : a < 0 ? -1 : 0;
  default: return 0;
  }
}

/// An opcode that takes floats to a float. One with a single operand ignores `b`.
inline double computeFloat(Opcode opcode, double a, double b = 0) {
  switch (opcode) {
  case Opcode::fadd: return a + b;
  case Opcode::fsub: return a - b;
  case Opcode::fmul: return a * b;
  case Opcode::fdiv: return a / b;
  case Opcode::frem: return floatRemainder(a, b);
  case Opcode::fmin: return b < a ? b : a;
  case Opcode::fmax: return b > a ? b : a;
  case Opcode::fatan2: return arcTangent(a, b);
  case Opcode::fneg: return -a;
  case Opcode::fabs: return std::fabs(a);
  // Adding zero turns -0 into 0. These results stand for ints, which have only one zero.
  case Opcode::ffloor: return std::floor(a) + 0.0;
  case Opcode::fceil: return std::ceil(a) + 0.0;
  case Opcode::fround: return std::round(a) + 0.0;
  case Opcode::fsqrt: return std::sqrt(a);
  case Opcode::fsin: return sine(a);
  case Opcode::fcos: return cosine(a);
  case Opcode::ftan: return tangent(a);
  case Opcode::fasin: return arcSine(a);
  case Opcode::facos: return arcCosine(a);
  case Opcode::fatan: return arcTangent(a);
  case Opcode::fexp: return exponential(a);
  case Opcode::flog: return logarithm(a);
  case Opcode::fpow: return raiseToPower(a, b);
  case Opcode::fsign: return a > 0 ? 1 : a < 0 ? -1 : a + 0.0;
  default: return 0;
  }
}

/// Whether a jump that compares two numbers is taken.
template <class Number> constexpr bool compare(Opcode opcode, Number a, Number b) {
  switch (opcode) {
  case Opcode::ifIcmpeq:
  case Opcode::ifFcmpeq: return a == b;
  case Opcode::ifIcmplt:
  case Opcode::ifFcmplt: return a < b;
  case Opcode::ifIcmple:
  case Opcode::ifFcmple: return a <= b;
  case Opcode::ifIcmpgt:
  case Opcode::ifFcmpgt: return a > b;
  case Opcode::ifIcmpge:
  case Opcode::ifFcmpge: return a >= b;
  case Opcode::ifFcmpnlt: return !(a < b);
  case Opcode::ifFcmpnle: return !(a <= b);
  case Opcode::ifFcmpngt: return !(a > b);
  case Opcode::ifFcmpnge: return !(a >= b);
  default: return a != b;
  }
}

/// The conditional jump that is taken exactly when this one is not.
Opcode negateJump(Opcode opcode);

constexpr std::int32_t floatToInt(double value) {
  if (value > -2147483649.0 && value < 2147483648.0) return static_cast<std::int32_t>(value);
  return value > 0 ? INT32_MAX : value < 0 ? INT32_MIN : 0;
}

std::int32_t stringToInt(std::string_view text);
double stringToFloat(std::string_view text);
/// Reads a float that is the whole of `text`. These conversions ignore the locale.
std::optional<double> parseFloat(std::string_view text);
/// The fewest digits that read back as the same float: `2`, `0.1`, `1e+21`, `inf`, `nan`.
std::string floatToString(double value);
inline constexpr std::size_t longestNumber = 32;
/// The same into `out`, which has room for `longestNumber` bytes. Gives the end of what was written.
char* writeFloat(char* out, double value);

} // namespace pxd::detail
