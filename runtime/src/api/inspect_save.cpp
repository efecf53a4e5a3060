#include "api/machine.hpp"

#include <pxd/detail/files.hpp>
#include <pxd/detail/save_excerpt.hpp>

namespace pxd {

Result<std::string> inspectSave(std::string_view bytes, std::string_view origin) {
  return observe::inspectSaveExcerpt(bytes, origin, SIZE_MAX);
}

Result<std::string> observe::inspectSaveExcerpt(std::string_view bytes, std::string_view origin,
                                                std::size_t mostInstances) {
  // Any save that an engine could have written must open, and the bound on memory is enough to keep this safe.
  Limits limits;
  limits.managerMemory = limits.instanceMemory = std::uint64_t{2} << 30;
  limits.instances = limits.listLength = limits.stringLength = INT32_MAX;
  detail::Machine machine(limits, nullptr);
  detail::SaveContent content(machine.heap);
  if (const Result<> read = readSave(machine.state, machine.linker, bytes, origin, {}, content); !read)
    return read.error();
  if (const Result<> applied = content.capture.apply(machine.state, false); !applied)
    return detail::fileError(origin, applied.error().message);
  return machine.inspector.stateJson(machine.counters.frame, machine.scheduler.now(),
                                     hashState(machine.state, machine.interpreter), content.userData.size(),
                                     mostInstances);
}

} // namespace pxd
