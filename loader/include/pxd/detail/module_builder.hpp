#pragma once

#include <pxd/module.hpp>

#include <memory>

namespace pxd::detail {

/// Lays out a module's code, constants and lines, for the assembler and the compiler.
class ModuleBuilder {
public:
  ModuleBuilder();
  ~ModuleBuilder();
  ModuleBuilder(const ModuleBuilder&) = delete;
  ModuleBuilder& operator=(const ModuleBuilder&) = delete;

  Module& module() { return module_; }
  std::uint32_t offset() const { return static_cast<std::uint32_t>(module_.code.size()); }

  /// The index of the first constant with this value, which is added if there is none.
  std::uint32_t constant(const Constant& value);
  /// Adds a constant even if the pool has its value.
  void appendConstant(const Constant& value);

  /// Says where the opcodes that follow come from.
  void setSource(const std::string& file);
  void setLine(std::uint32_t line) { line_ = line; }

  void emit(const Instruction& instruction);
  void patchJump(std::uint32_t jump, std::uint32_t target);

private:
  struct Indexes;

  Module module_;
  std::unique_ptr<Indexes> indexes_;
  std::string source_;
  std::optional<std::uint32_t> file_; ///< A source is listed once it has code.
  std::uint32_t line_ = 0;            ///< 0 for none.
};

} // namespace pxd::detail
