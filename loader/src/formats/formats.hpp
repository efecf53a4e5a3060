#pragma once

#include <pxd/module_io.hpp>

namespace pxd::detail {

/// The readers throw `Malformed`.
Module readClassic(std::string_view bytes);
Module readNative(std::string_view bytes);

Result<std::string> writeClassic(const Module& module);
std::string writeNative(const Module& module);

inline std::string_view codeBytes(const Module& module) {
  return {reinterpret_cast<const char*>(module.code.data()), module.code.size()};
}

} // namespace pxd::detail
