// `exp`, `log` and `pow`. Each takes the nearest entry of a small table, and a short series for the rest.

#include "bytecode/precise.hpp"

#include <pxd/detail/arithmetic.hpp>
#include <pxd/detail/bit_cast.hpp>

#include <limits>
#include <numbers>

namespace pxd::detail {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// The logarithm of a / b is twice the hyperbolic arc tangent of (a - b) / (a + b).
constexpr Precise logOfRatio(double a, double b) {
  return sumOddSeries(Precise{a - b} / Precise{a + b}, 1) * Precise{2};
}

constexpr Precise logOfTwo = logOfRatio(2, 1);
/// The same with so short a first part that its product with any exponent or number of steps is exact.
constexpr Precise shortLogOfTwo{halvesOf(logOfTwo.high).high, halvesOf(logOfTwo.high).low + logOfTwo.low};

/// Both tables go in steps of 1/32.
constexpr int tableSteps = 32;

/// Entry i is the logarithm of (firstLogStep + i) / 32. They reach from the root of 1/2 to that of 2.
constexpr int firstLogStep = 23;
constexpr auto logTable = [] {
  std::array<Precise, 23> table{};
  int step = firstLogStep;
  for (Precise& entry : table) entry = logOfRatio(step++, tableSteps);
  return table;
}();

/// Entry i is 2^(i / 32).
constexpr auto powerTable = [] {
  Precise factor{1};
  Precise term{1};
  for (int n = 1; n < 16; ++n) {
    term = term * logOfTwo / Precise{static_cast<double>(n * tableSteps)};
    factor = factor + term;
  }
  std::array<Precise, tableSteps> table{{{1}}};
  for (std::size_t i = 1; i < table.size(); ++i) table[i] = table[i - 1] * factor;
  return table;
}();

/// For an exponent from -1022 to 1023.
double twoToThe(int exponent) { return bitCast<double>(static_cast<std::uint64_t>(exponent + 1023) << 52); }

/// For a finite number above 0. About 65 bits are right, since `pow` multiplies the error by up to 745.
Precise preciseLog(double x) {
  const bool isSubnormal = x < std::numeric_limits<double>::min();
  // A subnormal's bits, as an integer, are its value times 2^1074.
  const auto bits = bitCast<std::uint64_t>(isSubnormal ? static_cast<double>(bitCast<std::int64_t>(x)) : x);
  int exponent = static_cast<int>(bits >> 52) - 1023 - (isSubnormal ? 1074 : 0);
  auto rest = bitCast<double>((bits << 12 >> 12) | bitCast<std::uint64_t>(1.0));
  if (rest > std::numbers::sqrt2) {
    rest /= 2;
    ++exponent;
  }
  const int step = static_cast<int>(rest * (2 * tableSteps) + 1) / 2;
  const double nearest = static_cast<double>(step) / tableSteps;
  const Precise ratio = Precise{2 * (rest - nearest)} / exactSum(rest, nearest);
  const double square = ratio.high * ratio.high;
  constexpr std::array terms{1.0 / (3 * 4), 1.0 / (5 * 16), 1.0 / (7 * 64), 1.0 / (9 * 256), 1.0 / (11 * 1024)};
  const Precise series = orderedSum(ratio.high, ratio.low + ratio.high * square * polynomial(terms, square));
  const Precise whole = orderedSum(exponent * shortLogOfTwo.high, exponent * shortLogOfTwo.low);
  return whole + logTable[static_cast<std::size_t>(step - firstLogStep)] + series;
}

/// Beyond these, e^x is infinite or 0.
constexpr double largestLog = 710;
constexpr double smallestLog = -746;

double preciseExp(Precise x) {
  if (x.high > largestLog) return infinity;
  if (x.high < smallestLog) return 0;
  if (std::fabs(x.high) < negligible) return 1;
  // The bias makes the number of steps positive, so that it is rounded and split in one direction.
  constexpr int bias = 1100;
  const int biased = static_cast<int>(x.high * (2 * tableSteps / logOfTwo.high) + (2 * bias * tableSteps + 1)) / 2;
  const double doublings = static_cast<double>(biased - bias * tableSteps) / tableSteps;
  const double rest = (x.high - doublings * shortLogOfTwo.high) + (x.low - doublings * shortLogOfTwo.low);
  constexpr std::array terms{1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040};
  const double growth = rest + rest * rest * polynomial(terms, rest);
  const Precise& entry = powerTable[static_cast<std::size_t>(biased % tableSteps)];
  const int exponent = biased / tableSteps - bias;
  return (entry.high + (entry.low + entry.high * growth)) * twoToThe(exponent / 2) * twoToThe(exponent - exponent / 2);
}

/// Neither is NaN, the base is not negative, and the exponent is not 0.
double powerOfSize(double base, double exponent) {
  if (base == 1) return 1;
  if (exponent == 2) return base * base;
  if (exponent == 0.5) return std::sqrt(base);
  // With so large an exponent, even the floats next to 1 leave the range.
  if (base == 0 || base == infinity || std::fabs(exponent) > 1e19) return (base > 1) == (exponent > 0) ? infinity : 0;
  if (std::fabs(exponent) < negligible) return 1;
  return preciseExp(preciseLog(base) * Precise{exponent});
}

} // namespace

double exponential(double x) { return std::isnan(x) ? std::nan("") : preciseExp({x}); }

double logarithm(double x) {
  if (x > 0) return x == infinity ? x : preciseLog(x).high;
  return x == 0 ? -infinity : std::nan("");
}

double raiseToPower(double base, double exponent) {
  if (exponent == 0 || base == 1) return 1;
  if (std::isnan(base) || std::isnan(exponent)) return std::nan("");
  if (!std::signbit(base)) return powerOfSize(base, exponent);
  // From 2^53 on, every float is even.
  const std::int64_t whole = std::fabs(exponent) < 0x1p53 ? static_cast<std::int64_t>(exponent) : 0;
  const bool isWhole = std::fabs(exponent) >= 0x1p53 || static_cast<double>(whole) == exponent;
  if (!isWhole && base != 0 && base != -infinity) return std::nan("");
  const double size = powerOfSize(-base, exponent);
  return isWhole && whole % 2 != 0 ? -size : size;
}

} // namespace pxd::detail
