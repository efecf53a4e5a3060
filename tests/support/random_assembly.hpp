#pragma once

#include "support/game.hpp"

namespace test {

enum class Length : std::uint8_t { brief, full };

/// A module that verifies, with every kind of opcode in shapes that no compiler would write: stores, sleeps and
/// labels in mid-expression, values left on the stack, and routines that run off their ends.
std::string randomAssembly(unsigned seed, Length length = Length::full);

/// A game with the externs that generated programs use, which fires their triggers and resumes their latent calls.
struct RandomGame : Game {
  RandomGame(pxd::Tier tier, std::uint32_t budget);

  void play(int frames);

  std::vector<pxd::Ticket> tickets;
};

} // namespace test
