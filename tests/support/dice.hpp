#pragma once

#include <cstdlib>
#include <initializer_list>
#include <random>

namespace test {

/// How many seeds a property test tries: its usual number, unless `PXD_SEEDS` asks for a longer search.
inline unsigned seedCount(unsigned usual) {
  const char* asked = std::getenv("PXD_SEEDS"); // NOLINT(concurrency-mt-unsafe): the tests have one thread
  return asked != nullptr ? static_cast<unsigned>(std::strtoul(asked, nullptr, 10)) : usual;
}

/// The sanitizers make the longest tests twenty times as slow, so under them these try a third of their seeds.
constexpr unsigned share(unsigned all) {
#ifdef PXD_SANITIZERS
  return all / 3;
#else
  return all;
#endif
}

/// Seeded choices that are the same with every standard library.
class Dice {
public:
  explicit Dice(unsigned seed) : engine_(seed) {}

  /// From 0 to `sides - 1`.
  int roll(int sides) { return static_cast<int>(engine_() % static_cast<unsigned>(sides)); }
  bool oneIn(int sides) { return roll(sides) == 0; }
  template <class List> const auto& pick(const List& list) {
    return *(std::begin(list) + roll(static_cast<int>(std::size(list))));
  }
  const char* pick(std::initializer_list<const char*> list) {
    return *(list.begin() + roll(static_cast<int>(list.size())));
  }

private:
  std::mt19937 engine_;
};

} // namespace test
