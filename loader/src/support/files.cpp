#include <pxd/detail/envelope.hpp>
#include <pxd/detail/output_files.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace pxd::detail {

namespace fs = std::filesystem;

fs::path toPath(std::string_view path) { return std::u8string(path.begin(), path.end()); }

std::string fromPath(const fs::path& path) {
  const std::u8string text = path.generic_u8string();
  return {text.begin(), text.end()};
}

std::string extensionOf(const std::string& path) {
  std::string extension = fromPath(toPath(path).extension());
  for (char& letter : extension) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return extension;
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
  const File file = openFile(toPath(path), "rb");
  if (!file) return fileError(path, "cannot open the file: " + lastFileError().message());
  std::string bytes;
  std::array<char, 16384> block{};
  while (const std::size_t size = std::fread(block.data(), 1, block.size(), file.get())) {
    if (const Result<> fits = checkFileSize(path, bytes.size() + size, sizeLimit, limitName); !fits)
      return fits.error();
    bytes.append(block.data(), size);
  }
  if (std::ferror(file.get()) != 0) return fileError(path, "cannot read the file: " + lastFileError().message());
  return bytes;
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
