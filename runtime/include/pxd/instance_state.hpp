#pragma once

#include <cstdint>

namespace pxd {

enum class InstanceState : std::uint8_t {
  ended,     ///< Finished, stopped or faulted; also the state of a null handle.
  ready,     ///< Runs in the next frame. This includes one that used up its budget, and one in `sleep(0)`.
  sleeping,  ///< In `sleep(ms)`.
  parked,    ///< In `sleep()`, until its program is triggered again.
  waiting,   ///< In `wait(event)`.
  joining,   ///< In `join(task)`.
  latent,    ///< In a latent host function, until `resume`.
  running,   ///< Having its turn now.
  branching, ///< In a `race` or a `sync`, until its branches are done.
  listening, ///< In `on`, or in a `wait` with values, until an event comes.
};

} // namespace pxd
