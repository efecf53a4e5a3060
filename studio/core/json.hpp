#pragma once

#include <nlohmann/json.hpp>

#include <map>
#include <string>

namespace studio {

using Json = nlohmann::json;

/// The files that a script may import, by their names without folders.
using Libraries = std::map<std::string, std::string>;

} // namespace studio
