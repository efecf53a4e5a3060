#pragma once

#include <pxd/result.hpp>

#include <string_view>

namespace pxd::observe {

/// Like `inspectSave`, but with only so many of the instances. `instanceCount` still counts all.
PXD_API Result<std::string> inspectSaveExcerpt(std::string_view bytes, std::string_view origin,
                                               std::size_t mostInstances);

} // namespace pxd::observe
