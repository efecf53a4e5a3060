#include <pxd/detail/locations.hpp>

#include <fmt/core.h>

namespace pxd::observe {

Location locationOf(const Module& module, std::uint32_t offset) {
  const LineEntry* entry = module.lineAt(offset);
  return entry != nullptr ? Location{module.sources[entry->file], entry->line} : Location{module.origin, 0};
}

std::vector<std::string> describeCallStack(const Fault& fault) {
  std::vector<std::string> phrases;
  for (std::size_t level = 0; level < fault.callStack.size(); ++level) {
    if (fault.omittedFrames > 0 && level == fault.callStack.size() / 2)
      phrases.push_back(fmt::format("... {} more calls", fault.omittedFrames));
    phrases.push_back((level == 0 ? "in " : "called from ") + toString(fault.callStack[level]));
  }
  return phrases;
}

} // namespace pxd::observe
