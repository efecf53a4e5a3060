#pragma once

// A binary is a module as bytes. Reading one checks only its layout; it must be verified before it can run.

#include <pxd/detail/file_limit.hpp>
#include <pxd/result.hpp>
#include <pxd/verifier.hpp>

#include <string>
#include <string_view>

namespace pxd {

/// The two layouts of a `.cde` file. docs/formats.md describes both.
enum class Format : std::uint8_t { native, classic };

/// Reads a binary of either format, without verifying it. `origin` names it in messages.
PXD_API Result<Module> readModule(std::string_view bytes, std::string_view origin);

/// Reads and verifies a binary.
PXD_API Result<VerifiedModule> loadModule(std::string_view bytes, std::string_view origin,
                                          std::uint64_t sizeLimit = defaultFileLimit);
PXD_API Result<VerifiedModule> loadModuleFile(const std::string& path, std::uint64_t sizeLimit = defaultFileLimit);

/// The bytes of a binary. Only the classic format can fail, with all that it cannot hold.
PXD_API Result<std::string> writeModule(const VerifiedModule& module, Format format = Format::native);

} // namespace pxd
