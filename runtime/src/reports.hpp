#pragma once

#include <pxd/inspection.hpp>

namespace pxd::detail {

std::string toJson(const std::vector<InstanceInfo>& instances);

} // namespace pxd::detail
