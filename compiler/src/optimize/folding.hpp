#pragma once

#include "generate/steps.hpp"

namespace pxd::syntax {

/// If `step` is a calculation whose operands are constants at the end of `steps`, puts its result in their place.
/// What would fault is left to fault at run time.
bool foldCalculation(std::vector<Step>& steps, const Step& step, Analysis& strings);

/// If `jump` tests constants at the end of `steps`, removes them and says whether it is taken.
std::optional<bool> foldTest(std::vector<Step>& steps, const Step& jump);

/// Joins the constants that stand side by side among the last operands of a `concat`, and lowers its count.
void mergeTexts(std::vector<Step>& steps, Step& concat, Analysis& strings);

} // namespace pxd::syntax
