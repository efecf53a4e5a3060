// The functions that must give the same bits everywhere, against the C library's and against known bits.

#include "support/catch.hpp"

#include <pxd/detail/arithmetic.hpp>
#include <pxd/detail/bit_cast.hpp>

#include <limits>
#include <numbers>
#include <random>

namespace {

using pxd::Opcode;
using pxd::detail::bitCast;
using pxd::detail::computeFloat;

constexpr double endless = std::numeric_limits<double>::infinity();

struct MathsFunction {
  Opcode opcode;
  double (*inLibrary)(double, double);
  double reach; ///< Of the arguments for which it is compared.
};

const MathsFunction mathsFunctions[] = {
    {Opcode::ftan, [](double a, double) { return std::tan(a); }, 1e6},
    {Opcode::fasin, [](double a, double) { return std::asin(a); }, endless},
    {Opcode::facos, [](double a, double) { return std::acos(a); }, endless},
    {Opcode::fatan, [](double a, double) { return std::atan(a); }, endless},
    {Opcode::fexp, [](double a, double) { return std::exp(a); }, endless},
    {Opcode::flog, [](double a, double) { return std::log(a); }, endless},
    {Opcode::fpow, [](double a, double b) { return std::pow(a, b); }, endless},
};

/// How many floats lie between two. Those of different signs are far apart, and so are NaN and a number.
std::uint64_t floatsApart(double a, double b) {
  if (std::isnan(a) || std::isnan(b)) return std::isnan(a) == std::isnan(b) ? 0 : UINT64_MAX;
  const auto one = bitCast<std::uint64_t>(a);
  const auto other = bitCast<std::uint64_t>(b);
  return one > other ? one - other : other - one;
}

/// Calls `visit(a, b)` with the same arguments on every platform: of any size, of ordinary sizes, and close to 1.
template <class Visit> void forManyArguments(Visit visit) {
  std::mt19937_64 bits(1); // NOLINT(cert-msc32-c,cert-msc51-cpp): the same numbers each time
  const auto within = [&](double size) { return (static_cast<double>(bits() >> 11) * 0x1p-52 - 1) * size; };
  for (int i = 0; i < 20'000; ++i) {
    for (const double size : {1.0, 10.0, 750.0, 1e6}) {
      const double a = within(size);
      visit(a, within(50));
    }
    const auto any = bitCast<double>(bits());
    visit(any, within(1));
    const double nearOne = 1 + within(0.02);
    visit(nearOne, within(35'000));
    const double nearerOne = 1 + within(1e-12);
    visit(nearerOne, within(1e14));
  }
}

} // namespace

TEST_CASE("maths: each function is within one float of the C library's") {
  for (const MathsFunction& function : mathsFunctions) {
    forManyArguments([&](double a, double b) {
      if (std::fabs(a) > function.reach) return;
      const double ours = computeFloat(function.opcode, a, b);
      if (floatsApart(ours, function.inLibrary(a, b)) > 1)
        FAIL(pxd::info(function.opcode).name << " of " << std::hexfloat << a << " and " << b << " is " << ours);
    });
  }
}

TEST_CASE("maths: zeros, infinities and NaN give what they give in C") {
  std::vector<double> special{0,          1,      2,      3,     0.5,   2.5,     1e300,       0x1p53,
                              0x1p53 - 1, 5e-324, 1e-310, 709.8, 745.2, endless, std::nan("")};
  for (std::size_t i = special.size(); i-- > 0;) special.push_back(-special[i]);
  for (const MathsFunction& function : mathsFunctions) {
    for (const double a : special) {
      if (std::isfinite(a) && std::fabs(a) > function.reach) continue;
      for (const double b : special) {
        const double wanted = function.inLibrary(a, b);
        const bool isSpecial = wanted == 0 || std::isinf(wanted) || std::fabs(wanted) == 1;
        INFO(pxd::info(function.opcode).name << " of " << a << " and " << b);
        REQUIRE(floatsApart(computeFloat(function.opcode, a, b), wanted) <= (isSpecial ? 0U : 1U));
      }
    }
  }
}

TEST_CASE("maths: a power that is a float is exact") {
  for (int base = -200; base <= 200; ++base) {
    double power = 1;
    for (int exponent = 0; exponent < 60 && std::fabs(power) < 0x1p53; ++exponent, power *= base)
      REQUIRE(computeFloat(Opcode::fpow, base, exponent) == power);
  }
  for (int exponent = -1074; exponent <= 1023; ++exponent)
    REQUIRE(computeFloat(Opcode::fpow, 2, exponent) == std::ldexp(1, exponent));
  CHECK(computeFloat(Opcode::fpow, 10, 22) == 1e22);
  CHECK(computeFloat(Opcode::fpow, 10, -2) == 0.01);
  CHECK(computeFloat(Opcode::fpow, 81, 0.25) == 3);
  CHECK(computeFloat(Opcode::fpow, 4, 1.5) == 8);
}

TEST_CASE("maths: well-known values are the nearest floats") {
  CHECK(computeFloat(Opcode::fexp, 1) == std::numbers::e);
  CHECK(computeFloat(Opcode::flog, std::numbers::e) == 1);
  CHECK(computeFloat(Opcode::flog, 2) == std::numbers::ln2);
  CHECK(computeFloat(Opcode::flog, 10) == std::numbers::ln10);
  CHECK(computeFloat(Opcode::fatan, 1) == std::numbers::pi / 4);
  CHECK(computeFloat(Opcode::fasin, 1) == std::numbers::pi / 2);
  CHECK(computeFloat(Opcode::facos, -1) == std::numbers::pi);
}

TEST_CASE("maths: sign gives -1, 0 or 1") {
  CHECK(pxd::detail::computeInt(Opcode::isign, INT32_MIN) == -1);
  CHECK(pxd::detail::computeInt(Opcode::isign, 0) == 0);
  CHECK(pxd::detail::computeInt(Opcode::isign, 7) == 1);
  CHECK(computeFloat(Opcode::fsign, -5e-324) == -1);
  CHECK(computeFloat(Opcode::fsign, endless) == 1);
  CHECK(floatsApart(computeFloat(Opcode::fsign, -0.0), 0) == 0);
  CHECK(std::isnan(computeFloat(Opcode::fsign, std::nan(""))));
}

TEST_CASE("maths: the bits are those of every other platform") {
  std::uint64_t digest = 0;
  forManyArguments([&](double a, double b) {
    for (const MathsFunction& function : mathsFunctions)
      digest =
          (digest ^ digest >> 29 ^ bitCast<std::uint64_t>(computeFloat(function.opcode, a, b))) * 0x9E3779B97F4A7C15U;
  });
  CHECK(digest == 0xBA353F33D2D98BEU);
}
