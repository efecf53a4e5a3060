// Structs, maps and function values in saves, and on the command line.

#include "support/catch.hpp"
#include "support/command.hpp"
#include "support/compiled.hpp"

#include <pxd/detail/envelope.hpp>

namespace {

using test::compiledSource;
using test::Lines;

constexpr std::string_view hoard = R"(
  enum Mood { calm, angry }
  struct Key { int x; Mood mood; }
  struct Node { vec2 at; Node[] next; function<int(int)> step; }
  map<Key, Node> nodes;
  map<string, int> bag = {"a": 1, "b": 2};
  void visit(ref Node node) { node.at.x++; sleep(0); print(node.step(1)); }
  program p trigger_on_init {
    string word = "ab";
    Node own = Node(vec2(1, 2), [Node()], (int n) => n + length(word));
    nodes[Key(1, Mood.angry)] = own;
    nodes[Key(2)].next = [own];
    for (;;) { own.visit(); bag["b"]++; print($"{nodes} {bag} {own == nodes[Key(1, Mood.angry)]}"); }
  })";

} // namespace

TEST_CASE("a save with any one byte forged is refused, or runs and frees all that it holds") {
  test::Game game;
  game.load(compiledSource(hoard));
  game.run(2);
  const std::string save = *game.scripts.save();
  const std::string body = save.substr(pxd::detail::saveEnvelope.open(save).position());
  int refused = 0;
  for (std::size_t at = 0; at < body.size(); ++at) {
    for (const int change : {1, -1, 0x7f}) {
      CAPTURE(at, change);
      std::string forged = body;
      forged[at] = static_cast<char>(forged[at] + change);
      test::Game victim;
      if (!victim.scripts.restore(pxd::detail::saveEnvelope.seal(forged))) ++refused;
      victim.run(3);
      REQUIRE_OK(victim.scripts.restore(*victim.scripts.save()));
      for (const std::string& name : victim.scripts.modules()) victim.scripts.unload(name);
      victim.scripts.reset();
      REQUIRE(victim.scripts.memoryUsed() == 0);
    }
  }
  CHECK(refused > 0);
}

TEST_CASE("a tree grows to the stated depth, and can then be compared, printed, saved and freed") {
  test::Game game(GENERATE(pxd::Tier::fast, pxd::Tier::reference));
  game.scripts.setOpcodeBudget(1'000'000);
  const std::string grow = GENERATE("tree = Tree([tree])", "tree = Tree(named: {1: tree})",
                                    "{ Tree inner = tree; tree = Tree(f: () => inner); }");
  game.load(compiledSource(R"(
      struct Tree { Tree[] kids; map<int, Tree> named; function<Tree()> f; } Tree tree; int depth;
      program p trigger_on_init { for (; depth < 1000000; depth++) )" +
                           grow + (grow.ends_with('}') ? "" : ";") + R"( }
      program look { Tree copy = tree; print(copy == tree && length($"{tree}") > 0); })"));
  game.finish();
  CHECK_CONTAINS(game.printed.at(0), "512");
  CHECK(*game.scripts.global<int>("depth") >= 255);

  const std::uint64_t hash = *game.scripts.stateHash();
  REQUIRE_OK(game.scripts.restore(*game.scripts.save()));
  CHECK(*game.scripts.stateHash() == hash);
  game.scripts.start("look");
  game.finish();
  CHECK(game.printed.back() == "true");
}

TEST_CASE("pxd inspect shows structs, maps and function values") {
  const test::TemporaryFolder folder;
  folder.write("hoard.prg", hoard);
  REQUIRE(test::shell(folder, "pxd run hoard.prg --frames 1 --save s").status == 0);
  const std::string text = test::shell(folder, "pxd inspect s").out;
  CHECK_CONTAINS(text, "bag = {a: 1, b: 2}");
  CHECK_CONTAINS(text, "Node(at: (2, 2)");
  CHECK_CONTAINS(text, "p (lambda 1)");
}

TEST_CASE("an events file gives structs, vectors and maps") {
  const test::TemporaryFolder folder;
  folder.write("a.prg", R"(struct Item { string name; int price = 10; }
      program p(Item item, vec2 at, map<string, int> bag) trigger_on("found") { print($"{item} {at} {bag}"); })");
  const auto run = [&](const std::string& item) {
    folder.write("e.json", R"([{"frame": 0, "trigger": "event", "subject": "found", "arguments": [)" + item +
                               R"(, [1, 2], {"z": 1, "a": 2}]}])");
    return test::shell(folder, "pxd run a.prg --events e.json");
  };
  CHECK(run(R"({"name": "rope"})").out == "Item(name: rope, price: 10) (1, 2) {a: 2, z: 1}\n");
  CHECK_CONTAINS(run(R"({"nmae": "rope"})").err, "did you mean 'name'");
}
