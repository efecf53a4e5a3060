#include "interpret/vectors.hpp"

namespace pxd::detail {
namespace {

double blend(double from, double to, double share) { return from * (1 - share) + to * share; }

template <class V> V normalized(V vector) {
  // The squares of very large or very small parts would be infinite or zero.
  const double rough = vector.length();
  const double scale = rough > 0x1p500 ? 0x1p-600 : rough < 0x1p-500 ? 0x1p600 : 1;
  const V scaled = vector * V{scale, scale, scale};
  const double length = scaled.length();
  return length == 0 ? V{} : scaled / V{length, length, length};
}

template <std::uint32_t width> void calculateVectors(Opcode opcode, Cell* operands) {
  using V = Vector<width>;
  if (opcode == Opcode::vecSplat) return V::splat(*operands).storeIn(operands);
  const V a = V::at(operands);
  if (opcode == Opcode::vneg) return V{-a.x, -a.y, -a.z}.storeIn(operands);
  if (opcode == Opcode::vnormalize) return normalized(a).storeIn(operands);
  if (opcode == Opcode::vlength) {
    *operands = Cell::ofFloat(a.length());
    return;
  }
  const V b = V::at(operands + width);
  if (opcode == Opcode::vlerp) {
    const double share = operands[std::size_t{2} * width].asFloat();
    V{blend(a.x, b.x, share), blend(a.y, b.y, share), blend(a.z, b.z, share)}.storeIn(operands);
  } else if (opcode == Opcode::vcross && width == 3) {
    V{a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x}.storeIn(operands);
  } else if (combinesVectors(opcode)) {
    copyCells(combineFloats(opcode, operands, operands + width, width).data(), width, operands);
  } else {
    *operands = Cell::ofFloat(opcode == Opcode::vdot     ? a.dot(b)
                              : opcode == Opcode::vcross ? a.x * b.y - a.y * b.x
                                                         : (a - b).length());
  }
}

} // namespace

Cells combineFloats(Opcode opcode, const Cell* left, const Cell* right, std::uint32_t width) {
  constexpr std::array forParts{Opcode::fadd, Opcode::fsub, Opcode::fmul, Opcode::fdiv};
  if (combinesVectors(opcode))
    opcode = forParts.at(static_cast<std::size_t>(opcode) - static_cast<std::size_t>(Opcode::vadd));
  Cells result{};
  for (std::uint32_t part = 0; part < width; ++part)
    result[part] = Cell::ofFloat(computeFloat(opcode, left[part].asFloat(), right[part].asFloat()));
  return result;
}

void exchangeCombined(Opcode opcode, Cell* variable, Cell* value, std::uint32_t width) {
  const Cells combined = combineFloats(opcode, variable, value, width);
  copyCells(variable, width, value);
  copyCells(combined.data(), width, variable);
}

void calculateInPlace(Opcode opcode, std::uint32_t width, Cell* operands) {
  if (width > 1) return width == 2 ? calculateVectors<2>(opcode, operands) : calculateVectors<3>(opcode, operands);
  if (opcode == Opcode::isign) {
    *operands = Cell::ofInt(computeInt(opcode, operands->asInt()));
    return;
  }
  const double first = operands->asFloat();
  *operands = Cell::ofFloat(opcode == Opcode::flerp  ? blend(first, operands[1].asFloat(), operands[2].asFloat())
                            : opcode == Opcode::fpow ? computeFloat(opcode, first, operands[1].asFloat())
                                                     : computeFloat(opcode, first));
}

} // namespace pxd::detail
