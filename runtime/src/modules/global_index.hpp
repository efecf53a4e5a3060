#pragma once

// Finds one module's globals by name. Its table is made by the first search, since most versions of most modules are
// never searched.

#include "support/name_index.hpp"

#include <pxd/module.hpp>

namespace pxd::detail {

class GlobalIndex {
public:
  explicit GlobalIndex(const Module& module) : globals_(&module.globals) {}

  std::optional<std::uint32_t> find(std::string_view name) const {
    const std::vector<Global>& globals = *globals_;
    if (!isFilled_) {
      names_ = {};
      names_.reserve(globals.size());
      for (std::uint32_t i = 0; i < globals.size(); ++i) names_.add(globals[i].name, i);
      isFilled_ = true;
    }
    return names_.find(name, [&](std::uint32_t i) { return globals[i].name == name; });
  }

private:
  const std::vector<Global>* globals_;
  mutable NameIndex names_;
  mutable bool isFilled_ = false;
};

} // namespace pxd::detail
