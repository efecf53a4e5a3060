// `asin`, `acos` and `atan`. Each is the angle of a point, which is turned back by the nearest angle of a small table.
// A short series gives the rest.

#include "bytecode/precise.hpp"

#include <pxd/detail/arithmetic.hpp>

namespace pxd::detail {
namespace {

constexpr int slopeSteps = 16;

/// Entry i is the arc tangent of i / 16. From one to the next it grows by that of 16 / (16^2 + i (i - 1)).
constexpr auto angleTable = [] {
  std::array<Precise, slopeSteps + 1> table{};
  for (std::size_t i = 1; i < table.size(); ++i) {
    const Precise slope = Precise{slopeSteps} / Precise{slopeSteps * slopeSteps + static_cast<double>(i * (i - 1))};
    table[i] = table[i - 1] + sumOddSeries(slope, -1);
  }
  return table;
}();

constexpr Precise rightAngle = angleTable.back() + angleTable.back();

/// For 0 <= up <= across.
Precise flatAngle(Precise up, Precise across) {
  const int step = static_cast<int>(up.high / across.high * (2 * slopeSteps) + 1) / 2;
  const Precise slope{static_cast<double>(step) / slopeSteps};
  const Precise rest = (up - slope * across) / (across + slope * up);
  const double square = rest.high * rest.high;
  constexpr std::array terms{-1.0 / 3, 1.0 / 5, -1.0 / 7, 1.0 / 9, -1.0 / 11};
  return angleTable[static_cast<std::size_t>(step)] +
         Precise{rest.high, rest.low + rest.high * square * polynomial(terms, square)};
}

/// Neither is negative.
Precise angleOfPoint(Precise up, Precise across) {
  return up.high <= across.high ? flatAngle(up, across) : rightAngle - flatAngle(across, up);
}

/// The root of 1 - x^2, for x from 0 to 1.
Precise otherSide(double x) {
  if (x == 1) return {};
  const Precise square = Precise{1} - exactProduct(x, x);
  const double root = std::sqrt(square.high);
  return {root, (square - exactProduct(root, root)).high / (2 * root)};
}

} // namespace

double arcSine(double x) {
  const double size = std::fabs(x);
  if (std::isnan(x) || size > 1) return std::nan("");
  return size < negligible ? x : std::copysign(angleOfPoint({size}, otherSide(size)).high, x);
}

double arcCosine(double x) {
  const double size = std::fabs(x);
  if (std::isnan(x) || size > 1) return std::nan("");
  if (size < negligible) return rightAngle.high;
  const Precise angle = angleOfPoint(otherSide(size), {size});
  return x > 0 ? angle.high : (rightAngle + rightAngle - angle).high;
}

double arcTangent(double x) {
  const double size = std::fabs(x);
  if (std::isnan(x)) return std::nan("");
  if (size < negligible) return x;
  return std::copysign(size > 1 / negligible ? rightAngle.high : angleOfPoint({size}, {1}).high, x);
}

} // namespace pxd::detail
