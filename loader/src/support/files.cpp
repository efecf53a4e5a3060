#include <pxd/detail/envelope.hpp>
#include <pxd/detail/files.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <random>

#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

namespace pxd::detail {
namespace {

namespace fs = std::filesystem;

struct Closer {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};
using File = std::unique_ptr<std::FILE, Closer>;

File open(const fs::path& path, std::string_view mode) {
#ifdef _WIN32
  return File(_wfopen(path.c_str(), std::wstring(mode.begin(), mode.end()).c_str()));
#else
  return File(std::fopen(path.c_str(), std::string(mode).c_str()));
#endif
}

std::error_code lastError() { return {errno, std::generic_category()}; }

std::error_code writeAll(const fs::path& path, std::string_view bytes, bool toDisk) {
  const File file = open(path, "wb");
  if (!file || std::fwrite(bytes.data(), 1, bytes.size(), file.get()) != bytes.size() || std::fflush(file.get()) != 0) {
    return lastError();
  }
#ifdef _WIN32
  if (toDisk && _commit(_fileno(file.get())) != 0) return lastError();
#else
  if (toDisk && fsync(fileno(file.get())) != 0) return lastError();
#endif
  return {};
}

std::error_code writeAndRename(const fs::path& target, fs::file_status existing, std::string_view bytes) {
  fs::path temporary = target;
  temporary += fmt::format(".{:08x}.tmp", std::random_device()());
  std::error_code failure = writeAll(temporary, bytes, true);
  std::error_code ignored;
  if (!failure && fs::exists(existing)) fs::permissions(temporary, existing.permissions(), ignored);
  if (!failure) fs::rename(temporary, target, failure);
  if (failure) fs::remove(temporary, ignored);
  return failure;
}

} // namespace

fs::path toPath(std::string_view path) { return std::u8string(path.begin(), path.end()); }

std::string fromPath(const fs::path& path) {
  const std::u8string text = path.generic_u8string();
  return {text.begin(), text.end()};
}

Error fileError(std::string_view file, std::string_view cause) {
  return {printable(fmt::format("{}: error: {}", file, cause)), std::string(file)};
}

Error fileError(std::string_view file, std::uint64_t offset, std::string_view cause) {
  Error error = fileError(file, fmt::format("at offset {}: {}", offset, cause));
  error.offset = offset;
  return error;
}

Result<> checkFileSize(std::string_view file, std::uint64_t size, std::uint64_t sizeLimit, std::string_view limitName) {
  if (size <= sizeLimit) return {};
  return fileError(file, fmt::format("the file is larger than the {} limit of {} bytes", limitName, sizeLimit));
}

Result<std::string> readFile(const std::string& path, std::uint64_t sizeLimit, std::string_view limitName) {
  const File file = open(toPath(path), "rb");
  if (!file) return fileError(path, "cannot open the file: " + lastError().message());
  std::string bytes;
  std::array<char, 16384> block{};
  while (const std::size_t size = std::fread(block.data(), 1, block.size(), file.get())) {
    if (const Result<> fits = checkFileSize(path, bytes.size() + size, sizeLimit, limitName); !fits)
      return fits.error();
    bytes.append(block.data(), size);
  }
  if (std::ferror(file.get()) != 0) return fileError(path, "cannot read the file: " + lastError().message());
  return bytes;
}

Result<> replaceFile(const std::string& path, std::string_view bytes) {
  std::error_code failure;
  fs::path target = toPath(path);
  const fs::file_status existing = fs::status(target, failure);
  if (fs::exists(existing) && !fs::is_regular_file(existing)) {
    failure = writeAll(target, bytes, false); // A device or a pipe must stay what it is.
  } else {
    if (fs::path real = fs::canonical(target, failure); !failure) target = std::move(real); // So must a link.
    failure = writeAndRename(target, existing, bytes);
  }
  if (failure) return fileError(path, "cannot write the file: " + failure.message());
  return {};
}

std::string_view guessKind(std::string_view bytes) {
  static constexpr std::pair<std::string_view, std::string_view> signatures[] = {
      {moduleEnvelope.magic, "a script binary"},
      {saveEnvelope.magic, "a saved game"},
      {"\x89PNG", "a PNG image"},
      {"\xFF\xD8\xFF", "a JPEG image"},
      {"%PDF-", "a PDF document"},
      {"{\\rtf", "a rich-text document"},
      {"PK\x03\x04", "a ZIP archive or an office document"},
      {"\x1F\x8B", "a gzip archive"},
      {"\177ELF", "a native program"},
      {"MZ\x90", "a native program"},
      {"\x1BLua", "compiled Lua"},
      {{"\0asm\x01\0\0\0", 8}, "WebAssembly"},
      {"\xFF\xFE", "text"},
      {"\xFE\xFF", "text"},
  };
  for (const auto& [signature, kind] : signatures) {
    if (bytes.starts_with(signature)) return kind;
  }
  const std::string_view head = bytes.substr(0, 1024);
  const bool plain = std::all_of(head.begin(), head.end(), [](unsigned char byte) { return byte >= '\t'; });
  return plain ? "text" : "";
}

} // namespace pxd::detail
