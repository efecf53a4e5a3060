#pragma once

// Branches share the variables of the activation that started them. Each branch has a whole window of that routine at
// the bottom of its own stack, so no op needs to know that it runs in a branch. The variables lie in the first
// activation's window, their *home*. A branch borrows them for as long as an interpreter runs it, and has zeros in
// their place otherwise. So each value is in just one window at any time, and whatever walks a stack meets it once.

#include "code/stacks.hpp"
#include "schedule/strands.hpp"

namespace pxd::detail {

/// Stands in the link of a branch's first window.
inline constexpr CallSite noCaller{};

/// Whether this is the height of a branch's first activation.
inline bool isBottom(const Strand& strand, std::uint32_t height) {
  return strand.parent != nullptr && height == (strand.shared->isProgram ? 0U : 1U);
}

/// The window in which the variables of the strand's activation of that height are now.
Cell* variablesOf(const Strand& strand, const Code& code, std::uint32_t height);

/// Lends a branch its variables for as long as it lives. It does nothing for a root, or for null.
class Borrowing {
public:
  explicit Borrowing(Strand* strand) : branch_(strand != nullptr && strand->parent != nullptr ? strand : nullptr) {
    if (branch_ != nullptr) swap(branch_);
  }
  ~Borrowing() {
    if (branch_ != nullptr) swap(nullptr);
  }
  Borrowing(const Borrowing&) = delete;
  Borrowing& operator=(const Borrowing&) = delete;

  std::uint32_t cells() const { return branch_ != nullptr ? branch_->shared->stackBase : 0; }

private:
  void swap(Strand* borrower) const;

  Strand* branch_;
};

} // namespace pxd::detail
