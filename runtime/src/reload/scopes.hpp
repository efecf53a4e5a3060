#pragma once

// A routine may name thousands of variables, of which few are in scope at any offset. This finds those in time that
// follows their number, so that a reload does not go through all names for each location at which an instance stands.

#include "code/image.hpp"

namespace pxd::detail {

class Scopes {
public:
  /// Of a routine that names nothing.
  Scopes() : tree_(2) {}
  explicit Scopes(const Code& code);
  Scopes(const Scopes&) = delete;
  Scopes& operator=(const Scopes&) = delete;

  /// The named parameters, and the variables in scope at the opcode at `offset`, in the order of their declarations.
  std::vector<const LocalName*> at(std::uint32_t offset) const;
  /// The name that a slot has at `offset`, or null.
  const LocalName* find(std::uint32_t slot, std::uint32_t offset) const;
  bool isParameter(const LocalName& name) const { return &name < names_.data() + parameters_; }

private:
  struct Range {
    std::uint32_t start = UINT32_MAX;
    std::uint32_t end = 0;
  };

  void collect(std::size_t node, std::uint32_t offset, std::vector<const LocalName*>& found) const;

  std::vector<LocalName> names_;
  std::size_t parameters_ = 0;
  /// A binary tree whose leaves are the names. Each node has the range that covers all names under it.
  std::vector<Range> tree_;
  std::vector<const LocalName*> bySlot_; ///< And then by start.
};

} // namespace pxd::detail
