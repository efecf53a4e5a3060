#pragma once

// Writing a file can destroy what a path stands for: another name of an input, a link, or the place where the shell has
// sent standard output. These find out what a path means before anything is written to it.

#include <pxd/detail/files.hpp>

#include <cstdio>

namespace pxd::detail {

struct FileCloser {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};
using File = std::unique_ptr<std::FILE, FileCloser>;

/// Like `fopen`.
File openFile(const std::filesystem::path& path, std::string_view mode);
/// What `errno` says.
std::error_code lastFileError();

/// Where writing to the path would land, even through a link to a file that does not exist yet.
std::filesystem::path followLinks(std::filesystem::path path);
/// The descriptor of this process that the path names, such as 1 for `/dev/stdout`.
std::optional<int> descriptorOf(const std::string& path);

/// Whether two paths lead to one file of any kind, which need not exist yet.
bool isSameFile(const std::string& first, const std::string& second);
/// Fails if writing `output` would destroy one of `inputs`.
Result<> checkNotAnInput(const std::string& output, const std::vector<std::string>& inputs);

/// A file that nobody may write counts as read-only for an administrator too.
bool isReadOnly(const std::filesystem::path& path);

/// Opens a file to be written bit by bit. One that `descriptorOf` knows goes on where it stands, and is never emptied.
/// Null sets `errno`.
File openOutput(const std::string& path, bool append);

/// Fails as `replaceFile` would for a missing folder or a read-only file, and changes nothing.
Result<> checkReplaceable(const std::string& path);

} // namespace pxd::detail
