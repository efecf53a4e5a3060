#include "support/catch.hpp"
#include "support/dice.hpp"
#include "support/game.hpp"

#include <map>

TEST_CASE("thousands of starts, stops, wakes and sleeps run as a plain sorted table would run them") {
  const unsigned seed = GENERATE(1U, 2U, 3U);
  test::Dice dice(seed);
  struct Model {
    std::int64_t due = 0; ///< -1 while parked.
    bool asleep = false;
  };
  std::map<std::uint64_t, Model> model;
  std::vector<std::uint64_t> ran;
  std::int64_t now = 0;
  constexpr int park = -1;
  constexpr int finish = -2;

  pxd::ScriptManager scripts;
  scripts.bind("next", [&](pxd::Caller& caller) {
    const std::uint64_t id = ran.emplace_back(caller.instance().id);
    const int choice =
        dice.pick(std::array{0, 1, 16, 17, 300, 5000, 70'000, 9'000'000, INT32_MAX, park, finish, finish});
    model[id] = {choice == park ? -1 : now + choice * std::int64_t{1000}, choice != 0};
    if (choice == finish) model.erase(id);
    return choice;
  });
  REQUIRE_OK(scripts.load(test::assembled(R"(
    .extern int next()
    .program p .trigger_on_click "p"
      again: call_host next dup istore 1 ldc_int -2 if_icmpeq done
      iload 1 ldc_int -1 if_icmpeq park
      iload 1 sleep goto again
      park: sleep_trig goto again
      done:
    .end_program)")));

  std::uint64_t lastId = 0;
  for (int frame = 0; frame < 1500; ++frame) {
    for (int count = dice.roll(frame % 500 < 250 ? 30 : 2); count > 0; --count)
      model[lastId = scripts.start("p").id] = {};
    for (int count = dice.roll(40); count > 0 && lastId > 0; --count) {
      const std::uint64_t id = 1 + static_cast<std::uint64_t>(dice.roll(static_cast<int>(lastId)));
      if (dice.oneIn(3)) {
        REQUIRE(scripts.stop({id}) == (model.erase(id) == 1));
        continue;
      }
      const bool asleep = model.contains(id) && model[id].asleep;
      REQUIRE(scripts.wake({id}) == asleep);
      if (asleep) model[id] = {};
    }
    if (dice.oneIn(50)) {
      std::size_t parked = 0;
      for (auto& entry : model) {
        if (entry.second.due != -1) continue;
        entry.second = {};
        ++parked;
      }
      REQUIRE(scripts.trigger(pxd::Trigger::click, "p") == std::max<std::size_t>(parked, 1));
      if (parked == 0) model[++lastId] = {};
    }

    const std::int64_t elapsed =
        dice.oneIn(200) ? 1'000'000'000'000 : dice.pick(std::array{0, 1, 999, 16'000, 16'667, 4'000'000});
    now += elapsed;
    std::vector<std::uint64_t> expected;
    for (const auto& [id, instance] : model) {
      if (instance.due >= 0 && instance.due <= now) expected.push_back(id);
    }
    ran.clear();
    scripts.handleScripts(std::chrono::microseconds(elapsed));
    REQUIRE(ran == expected);
    REQUIRE(scripts.instanceCount() == model.size());
  }
}
