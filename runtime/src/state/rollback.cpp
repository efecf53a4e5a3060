#include "state/rollback.hpp"

namespace pxd::detail {

Error Rollback::undo(Error error) {
  if (!before_.filled) return error;
  const Result<> undone = live_.heap->allowAllOf([&] { return before_.apply(live_, false); });
  if (undone) return error;
  // Instances may stand in code that has been replaced without their knowing, so none can be left running.
  endings_.stopAll(std::nullopt, false);
  hasFailed_ = true;
  error.message +=
      "\nEvery script was stopped, because the earlier state could not be put back: " + undone.error().message;
  return error;
}

} // namespace pxd::detail
