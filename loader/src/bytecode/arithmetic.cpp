#include "bytecode/precise.hpp"

#include <pxd/detail/arithmetic.hpp>
#include <pxd/detail/bit_cast.hpp>

#include <fast_float/fast_float.h>
#include <fmt/compile.h>

#include <algorithm>
#include <array>
#include <bit>
#include <numbers>

namespace pxd::detail {
namespace {

using std::numbers::pi;

/// Skips what `atoi` skips, and says whether the number is negative.
bool readSign(std::string_view& text) {
  while (!text.empty() && (text[0] == ' ' || (text[0] >= '\t' && text[0] <= '\r'))) text.remove_prefix(1);
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

bool isDigit(char letter) { return letter >= '0' && letter <= '9'; }

/// The size of a finite float, as `digits * 2^exponent`.
struct Binary {
  explicit Binary(double value) {
    const auto bits = bitCast<std::uint64_t>(value);
    const auto field = static_cast<int>(bits >> 52 & 0x7FF);
    constexpr std::uint64_t leadingOne = std::uint64_t{1} << 52;
    digits = (bits & (leadingOne - 1)) | (field == 0 ? 0 : leadingOne);
    exponent = std::max(field, 1) - 1075;
  }

  std::uint64_t digits;
  int exponent;
};

/// The exponent is one that a `Binary` can have.
double powerOfTwo(int exponent) {
  return bitCast<double>(exponent >= -1022 ? static_cast<std::uint64_t>(exponent + 1023) << 52
                                           : std::uint64_t{1} << (exponent + 1074));
}

/// The upper 64 bits of the product.
std::uint64_t multiplyHigh(std::uint64_t a, std::uint64_t b) {
#ifdef __SIZEOF_INT128__
  return static_cast<std::uint64_t>(static_cast<__uint128_t>(a) * b >> 64);
#else
  const std::uint64_t lower = (a >> 32) * (b & UINT32_MAX) + ((a & UINT32_MAX) * (b & UINT32_MAX) >> 32);
  const std::uint64_t middle = (a & UINT32_MAX) * (b >> 32) + (lower & UINT32_MAX);
  return (a >> 32) * (b >> 32) + (lower >> 32) + (middle >> 32);
#endif
}

/// Montgomery's product, which needs no division.
struct OddModulus {
  constexpr explicit OddModulus(std::uint64_t odd) : value(odd), inverse(3 * odd ^ 2) {
    // Newton's method finds the inverse modulo 2^64. The first guess has five right bits, and each step doubles them.
    for (int step = 0; step < 4; ++step) inverse *= 2 - value * inverse;
  }

  /// `a * b / 2^64`, so one of them must carry a factor of 2^64. The result may be too large by the modulus.
  std::uint64_t multiply(std::uint64_t a, std::uint64_t b) const {
    return multiplyHigh(a, b) + value - multiplyHigh(a * b * inverse, value);
  }
  constexpr std::uint64_t reduce(std::uint64_t number) const { return number < value ? number : number - value; }

  std::uint64_t value;
  std::uint64_t inverse;
};

/// `number * 2^shift` modulo an odd `modulus`, by repeated squaring. Both numbers are below 2^53.
std::uint64_t shiftModuloOdd(std::uint64_t number, unsigned shift, std::uint64_t modulus) {
  const OddModulus odd(modulus);
  int squarings = std::max(29 - std::countl_zero(std::uint32_t{shift}), 0);
  std::uint64_t power = (std::uint64_t{1} << 63) % modulus << (1 + (shift >> squarings));
  while (squarings-- > 0) power = odd.multiply(power, power << (shift >> squarings & 1));
  return odd.reduce(odd.multiply(power, number));
}

std::uint64_t shiftModulo(std::uint64_t number, unsigned shift, std::uint64_t modulus) {
  const unsigned common = std::min(shift, static_cast<unsigned>(std::countr_zero(modulus)));
  shift -= common;
  modulus >>= common;
  return (shift <= 11 ? (number << shift) % modulus : shiftModuloOdd(number, shift, modulus)) << common;
}

/// The same as `floatRemainder(radians, 2 * pi)`, for a finite angle of at least 32. The modulus is known, so the
/// powers come from a table.
double withoutWholeTurns(double radians) {
  // As a float, a whole turn is an odd number times 2^-47.
  constexpr int turnExponent = -47;
  static constexpr OddModulus turn(static_cast<std::uint64_t>(2 * pi * 0x1p47));
  static_assert(turn.value % 2 == 1 && static_cast<double>(turn.value) == 2 * pi * 0x1p47);
  // Entry i is 2^(8 i) for Montgomery's product.
  static constexpr auto powers = [] {
    std::array<std::uint64_t, 128> table{};
    std::uint64_t power = (std::uint64_t{1} << 56) % turn.value;
    for (std::uint64_t& entry : table) entry = power = (power << 8) % turn.value;
    return table;
  }();
  const Binary angle(radians);
  const auto shift = static_cast<unsigned>(angle.exponent - turnExponent);
  const std::uint64_t rest = turn.reduce(turn.multiply(powers.at(shift / 8), angle.digits << shift % 8));
  return std::copysign(static_cast<double>(rest) * powerOfTwo(turnExponent), radians);
}

/// The Taylor coefficients -1/first!, 1/(first + 2)!, ..., which are enough up to pi/4.
constexpr std::array<double, 9> taylorTerms(int first) {
  std::array<double, 9> terms{};
  double factorial = first == 2 ? 2 : 6;
  double sign = -1;
  for (double& term : terms) {
    term = sign / factorial;
    factorial *= (first + 1.0) * (first + 2.0);
    first += 2;
    sign = -sign;
  }
  return terms;
}

constexpr auto sineTerms = taylorTerms(3);
constexpr auto cosineTerms = taylorTerms(2);

/// pi/2 in three parts. The first two are so short that their products with a number of quarter turns are exact.
constexpr double quarterHigh = static_cast<double>(static_cast<float>(pi / 2));
constexpr double quarterMiddle = static_cast<double>(static_cast<float>(pi / 2 - quarterHigh));
constexpr double quarterLow = (pi / 2 - quarterHigh - quarterMiddle) + 6.123233995736766e-17;

/// The sine of `radians` plus so many quarter turns.
double shiftedSine(double radians, int quarters) {
  if (!std::isfinite(radians)) return std::nan("");
  if (std::fabs(radians) > 1e8) radians = withoutWholeTurns(radians);
  const double turns = std::round(radians * (2 / pi));
  const double x = radians - turns * quarterHigh - turns * quarterMiddle - turns * quarterLow;
  const int quadrant = (static_cast<int>(turns) + quarters) & 3;
  if (std::fabs(x) < negligible) {
    const double first = quadrant % 2 == 0 ? x + 0.0 : 1; // The series, too, turns -0 into 0.
    return quadrant < 2 ? first : -first;
  }
  const double square = x * x;
  const double value =
      quadrant % 2 == 0 ? x + x * square * polynomial(sineTerms, square) : 1 + square * polynomial(cosineTerms, square);
  return quadrant < 2 ? value : -value;
}

/// For `x` from 0 to 1.
double smallArcTangent(double x) {
  constexpr auto terms = [] {
    std::array<double, 21> series{};
    for (std::size_t i = 0; i < series.size(); ++i)
      series.at(i) = (i % 2 == 0 ? -1.0 : 1.0) / static_cast<double>(2 * i + 3);
    return series;
  }();
  if (x < negligible) return x;
  const bool turned = x > std::numbers::sqrt2 - 1;
  if (turned) x = (x - 1) / (x + 1);
  return (turned ? pi / 4 : 0) + (x + x * x * x * polynomial(terms, x * x));
}

} // namespace

double floatRemainder(double dividend, double divisor) {
  if (std::fabs(dividend) < std::fabs(divisor)) return dividend;
  if (!std::isfinite(dividend) || !std::isfinite(divisor) || divisor == 0) return std::nan("");
  const Binary large(dividend);
  const Binary small(divisor);
  const auto shift = static_cast<unsigned>(large.exponent - small.exponent);
  const auto rest = static_cast<double>(shiftModulo(large.digits, shift, small.digits));
  return std::copysign(rest * powerOfTwo(small.exponent), dividend);
}

double sine(double radians) { return shiftedSine(radians, 0); }
double cosine(double radians) { return shiftedSine(radians, 1); }

double tangent(double radians) {
  if (!std::isfinite(radians)) return std::nan("");
  if (std::fabs(radians) > 1e8) radians = withoutWholeTurns(radians);
  if (std::fabs(radians) < negligible) return radians;
  const double turns = std::round(radians * (2 / pi));
  const Precise x = exactSum(radians - turns * quarterHigh, -turns * quarterMiddle) - Precise{turns * quarterLow};
  const Precise square = exactProduct(x.high, x.high);
  // The series of the sine and the cosine, with their largest terms kept precise.
  constexpr auto laterCosineTerms = [] {
    std::array<double, cosineTerms.size() - 1> terms{};
    std::copy(cosineTerms.begin() + 1, cosineTerms.end(), terms.begin());
    return terms;
  }();
  const double lostOfSine = x.low * (1 - square.high / 2) - x.high * square.low / 6;
  const double lostOfCosine = square.low / 2 + x.low * x.high;
  const Precise up = orderedSum(x.high, x.high * square.high * polynomial(sineTerms, square.high) + lostOfSine);
  const Precise across = orderedSum(1, -square.high / 2) +
                         Precise{square.high * square.high * polynomial(laterCosineTerms, square.high) - lostOfCosine};
  return (static_cast<int>(turns) % 2 == 0 ? up / across : -across / up).high;
}

double arcTangent(double y, double x) {
  if (std::isnan(x) || std::isnan(y)) return std::nan("");
  const double across = std::fabs(x);
  const double up = std::fabs(y);
  double angle = 0;
  if (up == across) {
    angle = up == 0 ? 0 : pi / 4;
  } else {
    angle = up < across ? smallArcTangent(up / across) : pi / 2 - smallArcTangent(across / up);
  }
  return std::copysign(std::signbit(x) ? pi - angle : angle, y);
}

Opcode negateJump(Opcode opcode) {
  static constexpr std::pair<Opcode, Opcode> opposites[] = {
      {Opcode::ifeq, Opcode::ifne},          {Opcode::ifAcmpeq, Opcode::ifAcmpne},
      {Opcode::ifIcmpeq, Opcode::ifIcmpne},  {Opcode::ifIcmplt, Opcode::ifIcmpge},
      {Opcode::ifIcmpgt, Opcode::ifIcmple},  {Opcode::ifFcmpeq, Opcode::ifFcmpne},
      {Opcode::ifFcmplt, Opcode::ifFcmpnlt}, {Opcode::ifFcmple, Opcode::ifFcmpnle},
      {Opcode::ifFcmpgt, Opcode::ifFcmpngt}, {Opcode::ifFcmpge, Opcode::ifFcmpnge},
      {Opcode::ifEqual, Opcode::ifUnequal},
  };
  for (const auto& [one, other] : opposites) {
    if (opcode == one) return other;
    if (opcode == other) return one;
  }
  return opcode;
}

std::int32_t stringToInt(std::string_view text) {
  const bool negative = readSign(text);
  std::int64_t value = 0;
  for (const char digit : text) {
    if (!isDigit(digit) || value > INT32_MAX) break;
    value = value * 10 + (digit - '0');
  }
  return static_cast<std::int32_t>(std::clamp<std::int64_t>(negative ? -value : value, INT32_MIN, INT32_MAX));
}

double stringToFloat(std::string_view text) {
  const bool negative = readSign(text);
  if (text.empty() || (!isDigit(text[0]) && text[0] != '.')) return 0;
  double value = 0;
  fast_float::from_chars(text.data(), text.data() + text.size(), value);
  return negative ? -value : value;
}

std::optional<double> parseFloat(std::string_view text) {
  double value = 0;
  const auto read = fast_float::from_chars(text.data(), text.data() + text.size(), value);
  if (read.ec == std::errc::invalid_argument || read.ptr != text.data() + text.size()) return std::nullopt;
  return value;
}

char* writeFloat(char* out, double value) {
  // Without FMT_COMPILE, Clang 14 asks for a symbol that GCC's build of fmt 9 names differently.
  return std::isnan(value) ? std::copy_n("nan", 3, out) : fmt::format_to(out, FMT_COMPILE("{}"), value);
}

std::string floatToString(double value) {
  std::array<char, longestNumber> digits{};
  return {digits.data(), writeFloat(digits.data(), value)};
}

} // namespace pxd::detail
