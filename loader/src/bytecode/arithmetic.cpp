#include <pxd/detail/arithmetic.hpp>

#include <fast_float/fast_float.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numbers>

namespace pxd::detail {
namespace {

using std::numbers::pi;

/// Skips what `atoi` skips, and says whether the number is negative.
bool readSign(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\n\v\f\r"), text.size()));
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

bool isDigit(char letter) { return letter >= '0' && letter <= '9'; }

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

template <std::size_t size> double polynomial(const std::array<double, size>& terms, double x) {
  double sum = 0;
  for (auto term = terms.rbegin(); term != terms.rend(); ++term) sum = sum * x + *term;
  return sum;
}

/// The sine of `radians` plus so many quarter turns.
double shiftedSine(double radians, int quarters) {
  if (!std::isfinite(radians)) return std::nan("");
  if (std::fabs(radians) > 1e8) radians = std::fmod(radians, 2 * pi);
  // pi/2 in three parts. The first two are so short that their products with `turns` are exact.
  constexpr double high = static_cast<double>(static_cast<float>(pi / 2));
  constexpr double middle = static_cast<double>(static_cast<float>(pi / 2 - high));
  constexpr double low = (pi / 2 - high - middle) + 6.123233995736766e-17;
  const double turns = std::round(radians * (2 / pi));
  const double x = radians - turns * high - turns * middle - turns * low;
  const int quadrant = (static_cast<int>(turns) + quarters) & 3;
  constexpr auto sineTerms = taylorTerms(3);
  constexpr auto cosineTerms = taylorTerms(2);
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
  const bool turned = x > std::numbers::sqrt2 - 1;
  if (turned) x = (x - 1) / (x + 1);
  return (turned ? pi / 4 : 0) + (x + x * x * x * polynomial(terms, x * x));
}

} // namespace

double sine(double radians) { return shiftedSine(radians, 0); }
double cosine(double radians) { return shiftedSine(radians, 1); }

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

std::string floatToString(double value) { return std::isnan(value) ? "nan" : fmt::format("{}", value); }

} // namespace pxd::detail
