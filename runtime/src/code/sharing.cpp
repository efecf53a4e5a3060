#include "code/sharing.hpp"

namespace pxd::detail {
namespace {

Cell* windowAt(const Strand& strand, const Code& code, std::uint32_t height) {
  return strand.instance->stackBase() + height - (code.isProgram ? 0 : 1);
}

} // namespace

Cell* variablesOf(const Strand& strand, const Code& code, std::uint32_t height) {
  const bool isBorrowed = isBottom(strand, height);
  const Strand& home = isBorrowed ? *strand.anchor->parent : strand;
  if (isBorrowed) height = strand.anchor->height;
  const bool isLent = home.borrower != nullptr && home.borrower->anchor->height == height;
  return isLent ? home.borrower->instance->stackBase() : windowAt(home, code, height);
}

void Borrowing::swap(Strand* borrower) const {
  const Code& code = *branch_->shared;
  Strand& home = *branch_->anchor->parent;
  Cell* theirs = windowAt(home, code, branch_->anchor->height);
  Cell* own = branch_->instance->stackBase();
  std::swap_ranges(own, own + code.stackBase, theirs);
  if (!code.isProgram) std::swap(own[code.parameterCells], theirs[code.parameterCells]); // Each keeps its link.
  home.borrower = borrower;
}

} // namespace pxd::detail
