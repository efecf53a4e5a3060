#pragma once

#include <string>

namespace test {

/// A source without errors, whose programs end. It uses every type, operator and statement, and the externs of
/// `RandomGame`. Many of its operands are constants, which gives the optimiser work.
std::string randomSource(unsigned seed);

/// The source with a few pieces dropped, repeated, swapped or replaced.
std::string mutated(std::string source, unsigned seed);

} // namespace test
