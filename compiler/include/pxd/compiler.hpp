#pragma once

// The compiler turns a source, with the files that it imports, into a verified module that a manager can load. A game
// that ships only binaries need not link it.

#include <pxd/module_io.hpp>

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace pxd {

struct CompileOptions {
  /// Gives the bytes of an imported file. `path` is the importer's folder joined with what the `import` says, with
  /// `/` between its parts and `..` worked out. Without this, `compile` refuses imports and `compileFile` reads the
  /// disk.
  std::function<Result<std::string>(const std::string& path)> readImport = {};
  /// Where one file has several paths: gives them all the same name, so that it is read once.
  std::function<std::string(const std::string& path)> identifyImport = {};

  bool optimize = true;
  /// With `Format::classic`, only classic opcodes are used wherever they can do the job.
  Format target = Format::native;

  // What a source may take. Beyond it comes an error that names the limit.
  std::uint32_t nesting = 200;          ///< Of blocks and brackets inside each other.
  std::uint32_t importDepth = 64;       ///< Of a file that imports a file that imports a file, and so on.
  std::uint64_t sourceSize = 32U << 20; ///< Bytes, with all imports.

  /// Where folders can be links: gives the path, free of links, of the file that the system opens for `path`, whose
  /// `..` is not worked out. Empty if there is no such file. An import then gets a warning where the two ways to read
  /// `..` lead to two files, and takes the system's where only that exists.
  std::function<std::string(const std::string& path)> locateImport = {};
};

struct Compiled {
  VerifiedModule module;
  std::vector<Diagnostic> warnings;
};

/// Compiles `text`, which may be in any common encoding. `file` names it in messages and in the module's line table.
/// A failure lists every mistake, each with its line and column.
PXD_API Result<Compiled> compile(std::string_view text, std::string_view file, const CompileOptions& options = {});
PXD_API Result<Compiled> compileFile(const std::string& path, CompileOptions options = {});

/// The options with their import callbacks, where those are empty, set to use the disk.
PXD_API CompileOptions withDiskImports(CompileOptions options = {});

} // namespace pxd
