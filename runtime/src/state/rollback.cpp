#include "state/rollback.hpp"

namespace pxd::detail {

Error Rollback::undo(Error error) {
  live_.heap->setLimit(UINT64_MAX);
  const Result<> undone = before_.apply(live_, false);
  live_.heap->setLimit(live_.limits.managerMemory);
  if (undone) return error;
  // Instances may stand in code that has been replaced without their knowing, so none can be left running.
  lifecycle_.stopAll(std::nullopt);
  error.message +=
      "\nEvery script was stopped, because the earlier state could not be put back: " + undone.error().message;
  return error;
}

} // namespace pxd::detail
