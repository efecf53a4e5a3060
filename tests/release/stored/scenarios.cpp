#include "scenarios.hpp"

namespace release {

std::vector<Scenario> scenarios() {
  using pxd::Format;
  using pxd::Trigger;
  using pxd::unlimited;
  return {
      {"classic",
       {{"classic", "old_opcodes.asm", Format::classic}, {"level", "level.prg", Format::classic}},
       {{1, Trigger::click, "door"},
        {2, Trigger::collide, "wall"},
        {3, Trigger::pickup, "key"},
        {12, Trigger::collide, "wall"},
        {20, Trigger::click, "door"}},
       11,
       unlimited,
       36,
       {0, 2, 7, 15}},
      {"opcodes",
       {{"opcodes", "new_opcodes.asm"}, {"twin", "old_opcodes.asm"}},
       {{2, Trigger::click, "door"}, {8, Trigger::click, "door"}},
       13,
       unlimited,
       48,
       {0, 1, 3, 6}},
      {"values", {{"values", "values.prg"}}, {}, 128, unlimited, 20, {2, 5, 8, 11}},
      {"states",
       {{"states", "states.prg"}, {"neighbour", "neighbour.prg"}},
       {{1, Trigger::click, "door"},
        {9, Trigger::click, "door"},
        {20, Trigger::event, "an event with a name of more than thirty-two bytes"},
        {21, Trigger::click, "door"}},
       128,
       unlimited,
       48,
       {3, 8, 16}},
      {"backlog", {{"backlog", "backlog.prg"}}, {}, 128, 300, 30, {2, 5, 9}},
      {"patched",
       {{"patched", "patched_1.prg"},
        {"patched", "patched_2.prg", Format::native, 4},
        {"patched", "patched_3.prg", Format::native, 9}},
       {},
       128,
       unlimited,
       30,
       {2, 5, 11}},
  };
}

} // namespace release
