#pragma once

// The scripts' `vec2` and `vec3`. They only carry numbers across. An engine keeps its own types for arithmetic, and
// lets `pxd::Convert` turn them into these.

namespace pxd {

struct Vec2 {
  double x = 0;
  double y = 0;

  friend bool operator==(Vec2 left, Vec2 right) { return left.x == right.x && left.y == right.y; }
  friend bool operator!=(Vec2 left, Vec2 right) { return !(left == right); }
};

struct Vec3 {
  double x = 0;
  double y = 0;
  double z = 0;

  friend bool operator==(Vec3 left, Vec3 right) { return left.x == right.x && left.y == right.y && left.z == right.z; }
  friend bool operator!=(Vec3 left, Vec3 right) { return !(left == right); }
};

} // namespace pxd
