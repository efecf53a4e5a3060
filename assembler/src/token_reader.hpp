#pragma once

#include <pxd/detail/assembly_tokens.hpp>
#include <pxd/module.hpp>

#include <functional>
#include <map>
#include <set>

namespace pxd::assembly {

/// A mistake in the text. It is thrown out of one statement, and assembly goes on at the next line.
struct Mistake {
  const Token* token;
  std::string message;
};

/// Throws the mistake of finding `token` in the place of what is `wanted`.
[[noreturn]] void unexpected(const Token& token, std::string_view wanted, std::string_view hint = {});

/// Reads the values that operands and directives are made of. Each method throws `Mistake`.
class TokenReader {
public:
  /// The maps and function types that it reads are added to `types`.
  TokenReader(std::vector<Token> tokens, TypeTable& types) : tokens_(std::move(tokens)), types_(types) {}

  std::size_t position() const { return position_; }
  void seek(std::size_t position) { position_ = position; }
  const Token& peek(std::size_t ahead = 0) const { return tokens_[std::min(position_ + ahead, tokens_.size() - 1)]; }
  const Token& previous() const { return tokens_[position_ - 1]; }
  const Token& next();
  bool accept(std::string_view spelling);
  void skipLine();

  /// The next token, which must be there and not start another statement. `wanted` describes it.
  const Token& operand(std::string_view wanted);
  void expect(std::string_view mark);
  const Token& name(std::string_view wanted);
  std::string string(std::string_view wanted);
  std::int64_t integer(std::string_view wanted, std::int64_t low, std::int64_t high);
  std::uint32_t count(std::string_view wanted, std::uint32_t high) {
    return static_cast<std::uint32_t>(integer(wanted, 0, high));
  }
  /// Hexadecimal may also give the 32 bits, so that `0xFFFFFFFF` is -1.
  std::int32_t int32(std::string_view wanted);
  /// A literal of the type, which is an int, a bool, a float or a string.
  Constant literal(Type type);

  // type_reader.cpp
  Type type(bool allowVoid = false) { return nestedType(allowVoid, 0); }
  /// `(int a = 1, ref float)`. The position of each name is added to `names`. With no reader, there are no defaults.
  std::vector<Parameter> parameters(std::vector<std::size_t>* names = nullptr,
                                    const std::function<Literal(Type)>& readDefault = {});
  /// Adds an enum or a struct with no members, and lets `type` read its name from now on.
  Type declareType(const Token& name, TypeKind kind);
  /// What `declareType` has made of this name.
  Type typeNamed(const Token& name) const { return declaredTypes_.at(name.text); }
  /// Moves these entries to the front of the table, in this order. No struct may have its fields yet.
  void putFirst(const std::vector<std::uint32_t>& entries);
  /// Whether a type comes next, and not the name that begins a classic signature.
  bool atResultType() const;

  /// Whether the next token is a number on the same line.
  bool atNumber() const;

  std::vector<Token> release() { return std::move(tokens_); }

private:
  Type nestedType(bool allowVoid, std::uint32_t nesting);
  Type spelledType(const Token& keyword, std::uint32_t nesting);
  std::optional<Type> declaredType(const Token& token);
  std::string_view takeBrackets();
  Type addEntry(const Token& token, TypeEntry entry);

  std::vector<Token> tokens_;
  std::size_t position_ = 0;
  TypeTable& types_;
  std::map<std::string, Type, std::less<>> declaredTypes_;
  std::map<std::string, Type, std::less<>> spelledTypes_; ///< Maps and function types.
  /// The names that were declared without quotes. Such a name hides `vec2`, `vec3` or `ref`, which are not reserved.
  std::set<std::string, std::less<>> bareNames_;
};

} // namespace pxd::assembly
