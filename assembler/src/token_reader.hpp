#pragma once

#include <pxd/detail/assembly_tokens.hpp>
#include <pxd/module.hpp>

#include <map>

namespace pxd::assembly {

/// A mistake in the text. It is thrown out of one statement, and assembly goes on at the next line.
struct Mistake {
  const Token* token;
  std::string message;
};

/// Reads the values that operands and directives are made of. Each method throws `Mistake`.
class TokenReader {
public:
  explicit TokenReader(std::vector<Token> tokens) : tokens_(std::move(tokens)) {}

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
  Type type(bool allowVoid = false);
  /// Lets `type` read this name from now on. False if it already does.
  bool addType(const std::string& name, Type type) { return declaredTypes_.try_emplace(name, type).second; }
  /// A literal of the type, which is an int, a bool, a float or a string.
  Constant literal(Type type);
  /// `(int a, float)`. The position of each name is added to `names`.
  std::vector<Parameter> parameters(std::vector<std::size_t>* names = nullptr);

  /// Whether the next token is a number on the same line.
  bool atNumber() const;

  std::vector<Token> release() { return std::move(tokens_); }

private:
  std::optional<Type> declaredType(const Token& token);

  std::vector<Token> tokens_;
  std::size_t position_ = 0;
  std::map<std::string, Type, std::less<>> declaredTypes_;
};

} // namespace pxd::assembly
