#pragma once

#include <pxd/detail/file_limit.hpp>
#include <pxd/result.hpp>

#include <filesystem>

namespace pxd::detail {

/// Paths are UTF-8 on every platform.
std::filesystem::path toPath(std::string_view path);
std::string fromPath(const std::filesystem::path& path);
/// In small letters, with its dot.
std::string extensionOf(const std::string& path);

Result<std::string> readFile(const std::string& path, std::uint64_t sizeLimit = defaultFileLimit,
                             std::string_view limitName = "fileSize");

Result<> checkFileSize(std::string_view file, std::uint64_t size, std::uint64_t sizeLimit,
                       std::string_view limitName = "fileSize");

/// Writes beside `path` and renames, so that a full disk or a kill leaves the earlier file whole. Links, owners
/// and permissions stay, and a read-only file is refused. docs/saving.md has the cases.
Result<> replaceFile(const std::string& path, std::string_view bytes);

/// `file: error: cause`.
Error fileError(std::string_view file, std::string_view cause);
/// `file: error: at offset N: cause`.
Error fileError(std::string_view file, std::uint64_t offset, std::string_view cause);

/// What the bytes look like, if they are of a well-known kind: `a PNG image`, `text`. Otherwise empty.
std::string_view guessKind(std::string_view bytes);

} // namespace pxd::detail
