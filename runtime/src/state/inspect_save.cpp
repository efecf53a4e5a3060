#include "reports.hpp"
#include "state/saves.hpp"

#include <pxd/detail/files.hpp>

namespace pxd {

Result<std::string> inspectSave(std::string_view bytes, std::string_view origin) {
  // Any save that an engine could have written must open, and the bound on memory is enough to keep this safe.
  Limits limits;
  limits.managerMemory = limits.instanceMemory = std::uint64_t{2} << 30;
  limits.instances = limits.listLength = limits.stringLength = INT32_MAX;
  detail::Machine machine(limits, nullptr);
  detail::SaveContent content(machine.sharedHeap);
  if (const Result<> read = readSave(machine, bytes, origin, {}, content); !read) return read.error();
  if (const Result<> applied = content.capture.apply(machine, false); !applied)
    return detail::fileError(origin, applied.error().message);
  return detail::stateToJson(machine, content.userData.size(), hashState(machine));
}

} // namespace pxd
