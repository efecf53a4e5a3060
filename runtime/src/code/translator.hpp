#pragma once

namespace pxd::detail {

struct Image;

/// Writes the ops of every routine, one segment after another.
void translate(Image& image);

} // namespace pxd::detail
