#pragma once

#include <cstddef>

/// A program that links counted_allocations.cpp has its `operator new` and `operator delete` counted, for each thread.
struct Allocations {
  std::size_t made = 0;
  std::size_t freed = 0;
};

Allocations allocationsSoFar();
