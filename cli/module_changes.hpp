#pragma once

// Two modules, compared by what they declare, to judge whether one is a new version of the other.

#include <pxd/module.hpp>

namespace cli {

/// The variables and programs of `earlier` that `later` lacks: `the global 'gold' and the program 'shop'`, or nothing.
std::string describeLosses(const pxd::Module& earlier, const pxd::Module& later);
/// How many of their globals and routines have the same names.
std::size_t countSharedNames(const pxd::Module& first, const pxd::Module& second);
/// Whether they have the same code and first values, whichever files those came from.
bool hasSameContent(const pxd::Module& first, const pxd::Module& second);

} // namespace cli
