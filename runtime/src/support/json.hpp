#pragma once

#include <nlohmann/json.hpp>

namespace pxd::detail {

using Json = nlohmann::ordered_json;

/// Pure ASCII, so that no byte of a script's text can act on a terminal.
inline std::string dump(const Json& json) { return json.dump(-1, ' ', true); }

} // namespace pxd::detail
