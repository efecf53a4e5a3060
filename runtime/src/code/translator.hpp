#pragma once

namespace pxd::detail {

struct Image;

/// Turns the stack code of every routine into register code, cut into segments.
void translate(Image& image);

} // namespace pxd::detail
