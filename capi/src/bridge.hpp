#pragma once

// What lies behind the C API's handles, and how values and errors cross it.

#include <pxd/pxd.h>
#include <pxd/script_manager.hpp>

#include <stdexcept>

namespace pxd::c {

/// Values in their C form, with what they point into.
class ValueStore {
public:
  /// The result points into `value` too.
  pxd_value view(const Value& value);

private:
  const pxd_value* viewItems(const Value& value);
  const pxd_field* viewFields(const Value& value);
  const double* viewReals(const Value& value);

  std::vector<std::vector<pxd_value>> lists_;
  std::vector<std::vector<pxd_field>> structs_;
  std::vector<std::vector<double>> vectors_;
};

/// These throw if a value is malformed.
Value fromC(const pxd_value& value);
std::vector<Value> fromC(const pxd_value* values, std::size_t count);

/// Throws if the pointer is null.
template <class T> T* given(T* pointer) {
  if (pointer == nullptr) throw std::invalid_argument("a pointer that is needed is null");
  return pointer;
}

inline std::string_view viewOf(const void* data, std::size_t size) {
  return size == 0 ? std::string_view() : std::string_view(static_cast<const char*>(given(data)), size);
}

/// Gives the result back, or throws its error.
template <class Outcome> Outcome must(Outcome outcome) {
  if (!outcome) throw std::runtime_error(outcome.error().message);
  return outcome;
}

} // namespace pxd::c

// NOLINTBEGIN(readability-identifier-naming): the C API's names
struct pxd_bytes {
  std::string content;
};

struct pxd_manager {
  pxd::ScriptManager scripts;
  std::string message;
  std::string types; ///< The source that `pxd_declare` was given.
  std::function<void(pxd_ticket)> onCancel;
  pxd::Value result;
  pxd::c::ValueStore resultStore;
};
// NOLINTEND(readability-identifier-naming)

namespace pxd::c {

/// Does the work of one function of the API. The work fails by throwing, and may return a message.
template <class Work> pxd_status attempt(pxd_manager* manager, Work work) noexcept {
  if (manager == nullptr) return PXD_FAILED;
  try {
    try {
      if constexpr (std::is_void_v<decltype(work(manager->scripts))>) {
        work(manager->scripts);
        manager->message.clear();
      } else {
        manager->message = work(manager->scripts);
      }
      return PXD_OK;
    } catch (const std::exception& exception) {
      manager->message = exception.what();
    }
  } catch (...) {
    manager->message = "no memory"; // Short enough to need none.
  }
  return PXD_FAILED;
}

} // namespace pxd::c
