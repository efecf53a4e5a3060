#pragma once

#include <pxd/compiler.hpp>

#include <stdexcept>

namespace test {

/// Throws if the source is wrong.
inline pxd::VerifiedModule compiledSource(std::string_view source, std::string_view file = "test.prg") {
  const pxd::Result<pxd::Compiled> result = pxd::compile(source, file);
  if (!result) throw std::runtime_error(result.error().message);
  return result->module;
}

} // namespace test
