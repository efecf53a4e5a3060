#pragma once

// A number with about twice a float's digits, as the sum of two floats. Functions such as `pow` work in these, and
// round once at the end. Only + - * / are used, which IEEE 754 makes the same everywhere, as long as the compiler fuses
// none of them. All of it is constexpr, so the tables of those functions are worked out by the compiler.

#include <array>
#include <cstddef>

namespace pxd::detail {

/// `low` is no more than a rounding error of `high`. Products must stay far from overflow.
struct Precise {
  double high = 0;
  double low = 0;
};

/// Knuth's sum, which loses nothing.
constexpr Precise exactSum(double a, double b) {
  const double sum = a + b;
  const double fromB = sum - a;
  return {sum, (a - (sum - fromB)) + (b - fromB)};
}

/// The same in fewer steps, if `large` is 0 or at least as large as `small`.
constexpr Precise orderedSum(double large, double small) {
  const double sum = large + small;
  return {sum, small - (sum - large)};
}

/// Two parts of 26 bits each, whose products are exact.
constexpr Precise halvesOf(double value) {
  const double scaled = value * (0x1p27 + 1);
  const double high = scaled - (scaled - value);
  return {high, value - high};
}

/// Dekker's product, which loses nothing.
constexpr Precise exactProduct(double a, double b) {
  const Precise one = halvesOf(a);
  const Precise other = halvesOf(b);
  const double product = a * b;
  return {product,
          (one.high * other.high - product) + one.high * other.low + one.low * other.high + one.low * other.low};
}

constexpr Precise operator-(Precise a) { return {-a.high, -a.low}; }
constexpr Precise operator+(Precise a, Precise b) {
  const Precise sum = exactSum(a.high, b.high);
  return orderedSum(sum.high, sum.low + (a.low + b.low));
}
constexpr Precise operator-(Precise a, Precise b) { return a + -b; }
constexpr Precise operator*(Precise a, Precise b) {
  const Precise product = exactProduct(a.high, b.high);
  return orderedSum(product.high, product.low + (a.high * b.low + a.low * b.high));
}
constexpr Precise operator/(Precise a, Precise b) {
  const double guess = a.high / b.high;
  const Precise back = exactProduct(guess, b.high);
  return orderedSum(guess, ((a.high - back.high) - back.low + (a.low - guess * b.low)) / b.high);
}

/// x + sign x^3/3 + x^5/5 + sign x^7/7 ..., to the last digit. With a sign of -1 it is the arc tangent, and with 1 its
/// hyperbolic twin. It is slow, and for tables.
constexpr Precise sumOddSeries(Precise x, double sign) {
  const Precise factor = x * x * Precise{sign};
  Precise sum = x;
  for (int n = 3; x.high > 1e-30 || x.high < -1e-30; n += 2) {
    x = x * factor;
    sum = sum + x / Precise{static_cast<double>(n)};
  }
  return sum;
}

/// The terms start with the constant one.
template <std::size_t size> double polynomial(const std::array<double, size>& terms, double x) {
  double sum = 0;
  for (auto term = terms.rbegin(); term != terms.rend(); ++term) sum = sum * x + *term;
  return sum;
}

/// Below this, a series adds nothing to its first term. Its products would be subnormal, which many processors are slow
/// at.
inline constexpr double negligible = 1e-20;

} // namespace pxd::detail
