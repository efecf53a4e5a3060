#pragma once

#include <pxd/inspection.hpp>

namespace pxd::detail {

std::string toJson(const std::vector<InstanceInfo>& instances);

struct Machine;
/// What `inspectSave` gives.
std::string stateToJson(Machine& machine, std::size_t userDataSize, std::uint64_t hash);

} // namespace pxd::detail
