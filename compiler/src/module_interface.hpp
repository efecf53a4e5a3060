#pragma once

// A file that is imported with `as` is analysed on its own. What it exports is then declared again in the importer, as
// if that had written it: a function becomes an extern, and a constant or a default is copied as a value.

#include <pxd/detail/analysis.hpp>

namespace pxd::syntax {

/// For an analysis that has parsed all its files, and is not yet checked.
void declareModules(Analysis& importer);

} // namespace pxd::syntax
