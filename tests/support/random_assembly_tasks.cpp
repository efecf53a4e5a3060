#include "support/assembly_generator.hpp"

namespace test {

void AssemblyGenerator::inRegion(int depth) {
  for (int count = 1 + dice_.roll(2); count > 0; --count)
    depth > 0 && dice_.oneIn(3) ? region(depth - 1) : statement(dice_.roll(3));
}

/// Code that cannot wait.
void AssemblyGenerator::atOnce(int depth) {
  const Type type = anyType();
  switch (dice_.roll(depth > 0 ? 6 : 4)) {
  case 0: return operands({type}, 1, fmt::format("cast_tostring {} print", nameOf(type)));
  case 1: return operands({Type::task}, 1, "task_stop");
  case 2: return line("owner ldc_string \"e\" iconst_2 send 1");
  case 3: return operands({Type::integer, Type::string}, 1, "owner spawn_for child store task 1");
  default: break;
  }
  const std::string cleanup = label();
  const std::string done = label();
  line(fmt::format("defer {}", cleanup));
  atOnce(depth - 1);
  line(fmt::format("leave goto {} {}:", done, cleanup));
  atOnce(depth - 1);
  line(fmt::format("defer_end {}:", done));
}

void AssemblyGenerator::branches(int depth) {
  const std::string done = label();
  std::vector<std::string> bodies{label()};
  if (dice_.oneIn(3)) {
    line("branch " + bodies[0]);
    inRegion(depth);
  } else {
    line(fmt::format("{} fork {}", dice_.pick({"race", "sync"}), bodies[0]));
    for (int count = dice_.roll(3); count > 0; --count) line("fork " + bodies.emplace_back(label()));
    line("await");
  }
  line("leave goto " + done);
  for (const std::string& body : bodies) {
    line(body + ":");
    inRegion(depth);
    line(dice_.oneIn(4) ? "escape " + done : "branch_end");
  }
  line(done + ":");
}

void AssemblyGenerator::listener(int depth) {
  const std::string queue = fmt::format("{} {}", dice_.pick({"int[]", "Heard[]"}), 20 + ++labels_);
  line(fmt::format("ldc_string \"e\" {} {}", dice_.pick({"listen", "listen_once"}), queue));
  inRegion(depth);
  line(fmt::format("{1} heard {0} pop leave", queue, dice_.oneIn(10) ? "" : "hear " + queue));
}

void AssemblyGenerator::region(int depth) {
  ++regions_;
  const int choice = dice_.roll(8);
  if (choice < 3) {
    branches(depth);
  } else if (choice == 3) {
    listener(depth);
  } else if (choice == 4) {
    line("atomic");
    atOnce(depth);
    line("leave");
  } else if (choice == 5) {
    line(dice_.pick({"clock store float 2 ldc_int 20 every float 2", "iconst_1 every float 2"}));
  } else {
    const std::string cleanup = label();
    const std::string done = label();
    line(fmt::format("block defer {}", cleanup));
    inRegion(depth);
    line(fmt::format("leave leave goto {} {}:", done, cleanup));
    atOnce(depth);
    line(fmt::format("defer_end {}:", done));
  }
  --regions_;
}

} // namespace test
