#pragma once

// The checks of these programs, which need nothing but the standard library and the public headers.

#include <pxd/result.hpp>

#include <cstdio>
#include <exception>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>

namespace release {

inline int checkCount = 0;
inline int failureCount = 0;

inline void report(bool holds, const std::string& complaint) {
  ++checkCount;
  if (holds) return;
  ++failureCount;
  std::puts(complaint.c_str());
}

inline std::string placeOf(const char* file, int line) { return std::string(file) + ":" + std::to_string(line) + ": "; }

inline void checkText(std::string_view text, std::string_view wanted, bool whole, const std::string& place) {
  report(whole ? text == wanted : text.find(wanted) != std::string_view::npos,
         place + "expected '" + std::string(wanted) + (whole ? "', but got '" : "' in '") + std::string(text) + "'");
}

/// For anything with an `error()`.
template <class Outcome> std::string messageOf(const Outcome& outcome) {
  return outcome ? "no error" : outcome.error().message;
}

/// The value of a call without which the test cannot go on.
template <class T> T must(const pxd::Result<T>& result) {
  if (!result) throw std::runtime_error(result.error().message);
  if constexpr (!std::is_void_v<T>) return *result;
}

/// The exit status of a program that makes these checks.
template <class Checks> int runChecks(Checks checks) {
  try {
    checks();
  } catch (const std::exception& failure) {
    report(false, failure.what());
  }
  std::printf("%d checks, %d failed\n", checkCount, failureCount);
  return checkCount > 0 && failureCount == 0 ? 0 : 1;
}

} // namespace release

#define HERE release::placeOf(__FILE__, __LINE__)
#define CHECK(...) release::report(static_cast<bool>(__VA_ARGS__), HERE + #__VA_ARGS__)
#define CHECK_TEXT(text, wanted) release::checkText(text, wanted, true, HERE)
#define CHECK_CONTAINS(text, part) release::checkText(text, part, false, HERE)
#define CHECK_OK(outcome) CHECK_TEXT(release::messageOf(outcome), "no error")
#define CHECK_FAILS(outcome, part) CHECK_CONTAINS(release::messageOf(outcome), part)
