#pragma once

// Some habits from other languages show only in the shape of a whole line, and make the parser stumble at a place that
// tells nothing of the cause. So a line with a syntax error is compared with the shapes that people often type.

#include <string_view>

namespace pxd::syntax {

/// What to write instead, as a whole message. Empty if the line is of no known shape.
std::string_view adviceOnForeignLine(std::string_view line);

} // namespace pxd::syntax
