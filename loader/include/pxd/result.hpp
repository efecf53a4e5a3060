#pragma once

// No mistake in a script or a file throws at the engine. What can fail gives a `Result`, which holds either a value or
// an `Error` whose message is ready to be shown.

#include <pxd/export.h>

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace pxd {

enum class Severity : std::uint8_t { warning, error };

/// One message about one location in a text file.
struct Diagnostic {
  Severity severity = Severity::error;
  std::string file;
  std::uint32_t line = 0;   ///< From 1.
  std::uint32_t column = 0; ///< From 1, in characters.
  std::uint32_t length = 0; ///< How many characters are meant.
  std::string message;
  std::string excerpt; ///< Two lines: the source, and a caret under the location.
};

/// `file:line:column: error: message` and the excerpt, with no final newline.
PXD_API std::string toString(const Diagnostic& diagnostic);

/// Why a call failed.
struct Error {
  std::string message; ///< Ready to show: it names the file, the location and the cause.
  std::string file = {};
  std::optional<std::uint64_t> offset = {}; ///< The location in a binary file.
  std::vector<Diagnostic> diagnostics = {}; ///< The places in text files, warnings included.
};

/// An error whose message lists all of `diagnostics`.
PXD_API Error toError(std::vector<Diagnostic> diagnostics);

/// A value, or the error that stands in its place. Test it before taking either.
template <class T = void> class Result;

template <> class Result<void> {
public:
  Result() = default;
  Result(Error error) : error_(std::make_shared<const Error>(std::move(error))) {}

  explicit operator bool() const { return error_ == nullptr; }
  const Error& error() const { return *error_; }

private:
  std::shared_ptr<const Error> error_;
};

template <class T> class Result : private Result<void> {
public:
  Result(T value) : value_(std::move(value)) {}
  Result(Error error) : Result<void>(std::move(error)) {}

  using Result<void>::operator bool;
  using Result<void>::error;

  T& value() { return *value_; }
  const T& value() const { return *value_; }
  T& operator*() { return *value_; }
  const T& operator*() const { return *value_; }
  T* operator->() { return &*value_; }
  const T* operator->() const { return &*value_; }

private:
  std::optional<T> value_;
};

} // namespace pxd
