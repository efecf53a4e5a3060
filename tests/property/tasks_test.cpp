// Random programs of branches, cleanups, jumps, faults and stops do what a plain model of the rules does, however they
// are run, saved and reloaded.

#include "support/catch.hpp"
#include "support/dice.hpp"
#include "support/game.hpp"
#include "support/native.hpp"
#include "support/task_model.hpp"

#include <pxd/compiler.hpp>

#include <fmt/format.h>

#include <set>

namespace {

constexpr int taskFrames = 24;

enum class Between : std::uint8_t { nothing, restore, rewind, reload };

/// The engine that `runTaskModel` describes.
class TaskEngine {
public:
  explicit TaskEngine(pxd::Tier tier) {
    scripts_.setTier(tier);
    scripts_.setLogLevel(pxd::LogLevel::off);
    scripts_.bind("note", [this](pxd::Caller& caller, int number, int n) {
      tell(caller.owner(), fmt::format("note {} {}", number, n));
    });
    scripts_.bind("opened", [this] { return *open_.insert(++opened_).first; });
    scripts_.bind("closed", [this](int number) { strayCleanups_ += number != 0 && open_.erase(number) == 0 ? 1 : 0; });
    scripts_.bind("entityOf", [](int script) { return entityOf(script); });
    scripts_.bind("taskOf", [this](std::size_t script) { return handles_[script]; });
    scripts_.bind("sendTo", [this](int script) { scripts_.send(entityOf(script), "e", test::Lines{"one"}); });
    scripts_.bind("stopAllOf", [this](int script) { scripts_.stopAll(entityOf(script)); });
    scripts_.bind("unload", [this] { scripts_.unload("test"); });
    pxd::BindOptions walking;
    walking.onCancel = [this](pxd::Ticket ticket) {
      const auto walk =
          std::find_if(walks_.begin(), walks_.end(), [&](const Walk& each) { return each.ticket == ticket; });
      tell(walk != walks_.end() ? walk->who : pxd::Entity(), "cancel");
      if (walk != walks_.end()) walks_.erase(walk);
    };
    scripts_.bindLatent<std::string>(
        "walk",
        [this](pxd::Caller& caller, pxd::Ticket ticket, int frames) {
          walks_.push_back({ticket, caller.owner(), frame_ + frames});
        },
        walking);
    scripts_.onFault([this](const pxd::Fault& fault) {
      faults.push_back(fmt::format("{} {} {}", frame_, fault.program.back(),
                                   fault.message.find("index") != std::string::npos ? "fault" : fault.message));
    });
  }

  /// A reload goes from one of the two modules to the other.
  void play(const std::array<pxd::VerifiedModule, 2>& modules, std::uint32_t budget, Between between) {
    scripts_.setOpcodeBudget(budget);
    REQUIRE_OK(scripts_.load(modules[0], "test"));
    REQUIRE_OK(scripts_.setTimeScale(entityOf(test::TaskPrograms::scriptCount - 1), 0.5));
    for (int i = 0; i < test::TaskPrograms::scriptCount; ++i)
      handles_.push_back(scripts_.start(pxd::Owner{entityOf(i)}, fmt::format("p{}", i)));
    for (frame_ = 0; frame_ < taskFrames; ++frame_) {
      if (frame_ % 3 == 2) scripts_.emit("e", test::Lines{"engine"});
      std::erase_if(walks_,
                    [&](const Walk& walk) { return walk.due <= frame_ && scripts_.resume(walk.ticket, "arrived"); });
      scripts_.handleScripts(std::chrono::milliseconds(frame_ == 0 ? 0 : 16));
      if (scripts_.module("test")) interrupt(between, modules.at(frame_ % 2 == 0 ? 1 : 0));
    }
    for (int i = 0; i < test::TaskPrograms::scriptCount; ++i) scripts_.stopAll(entityOf(i));
    scripts_.unload("test");
    CHECK(open_.empty());
    CHECK(strayCleanups_ == 0);
    CHECK(walks_.empty());
    CHECK(scripts_.instanceCount() == 0);
    snapshot_ = {};
    scripts_.reset();
    CHECK(scripts_.memoryUsed() == 0);
  }

  test::Lines effects;
  test::Lines faults;

private:
  struct Walk {
    pxd::Ticket ticket;
    pxd::Entity who;
    int due;
  };

  static pxd::Entity entityOf(int script) { return {static_cast<std::uint64_t>(script) + 1}; }
  void tell(pxd::Entity who, const std::string& what) {
    effects.push_back(fmt::format("{} {} {}", frame_, who.id - 1, what));
  }

  void interrupt(Between between, const pxd::VerifiedModule& next) {
    if (between == Between::restore) {
      const auto saved = scripts_.save();
      REQUIRE_OK(saved);
      REQUIRE_OK(scripts_.restore(*saved));
    } else if (between == Between::rewind) {
      REQUIRE_OK(scripts_.snapshot(snapshot_));
      REQUIRE_OK(scripts_.rewind(snapshot_));
    } else if (between == Between::reload) {
      REQUIRE_OK(scripts_.reload(next, "test"));
    }
  }

  pxd::ScriptManager scripts_;
  pxd::Snapshot snapshot_;
  std::vector<pxd::InstanceHandle> handles_;
  std::vector<Walk> walks_;
  std::set<int> open_; ///< The defers that were reached, and have not run.
  int opened_ = 0;
  int strayCleanups_ = 0;
  int frame_ = 0;
};

std::array<pxd::VerifiedModule, 2> compileBothWays(const std::string& source) {
  const auto optimised = pxd::compile(source, "test.prg");
  const auto plain = pxd::compile("\n" + source, "test.prg", {.optimize = false});
  REQUIRE_OK(optimised);
  REQUIRE_OK(plain);
  return {optimised->module, plain->module};
}

} // namespace

TEST_CASE("random tasks give the model's effects in the model's frames") {
  std::size_t effects = 0;
  for (unsigned seed = 0; seed < test::seedCount(test::share(30)); ++seed) {
    const test::TaskPrograms programs(seed);
    CAPTURE(seed, programs.source);
    test::Lines expected = test::runTaskModel(programs, taskFrames);
    const auto isEffect = [](const std::string& line) { return !line.ends_with("fault"); };
    const test::Lines faults(std::stable_partition(expected.begin(), expected.end(), isEffect), expected.end());
    expected.resize(expected.size() - faults.size());
    effects += expected.size();
    const auto modules = compileBothWays(programs.source);
    for (const Between between : {Between::nothing, Between::restore, Between::rewind, Between::reload}) {
      for (const pxd::Tier tier : {pxd::Tier::reference, pxd::Tier::fast}) {
        CAPTURE(between, tier);
        TaskEngine engine(tier);
        engine.play(modules, 50'000, between);
        REQUIRE(engine.effects == expected);
        REQUIRE(engine.faults == faults);
      }
    }
  }
  CHECK(effects > test::share(1000));
}

TEST_CASE("random tasks as native code agree with the reference interpreter, also across a save and a rewind") {
  std::vector<decltype(compileBothWays(""))> games;
  std::vector<pxd::VerifiedModule> all;
  for (unsigned seed = 0; seed < test::seedCount(4); ++seed) {
    for (const pxd::VerifiedModule& module : games.emplace_back(compileBothWays(test::TaskPrograms(seed, true).source)))
      all.push_back(module);
  }
  test::buildNative(all);
  for (std::size_t seed = 0; seed < games.size(); ++seed) {
    for (const std::uint32_t budget : {7U, 23U, 128U, 50'000U}) {
      TaskEngine reference(pxd::Tier::reference);
      reference.play(games[seed], budget, Between::nothing);
      for (const Between between : {Between::nothing, Between::restore, Between::rewind}) {
        CAPTURE(seed, budget, between);
        TaskEngine engine(pxd::Tier::native);
        engine.play(games[seed], budget, between);
        REQUIRE(engine.effects == reference.effects);
        REQUIRE(engine.faults == reference.faults);
      }
    }
  }
}

TEST_CASE("random tasks that the budget cuts anywhere agree on both interpreters, and across a save") {
  for (unsigned seed = 0; seed < test::seedCount(test::share(20)); ++seed) {
    const test::TaskPrograms programs(seed, true);
    const std::uint32_t budget = seed % 2 == 0 ? 128 : 7 + seed % 50;
    CAPTURE(seed, budget, programs.source);
    const auto modules = compileBothWays(programs.source);
    TaskEngine reference(pxd::Tier::reference);
    reference.play(modules, budget, Between::nothing);
    for (const Between between : {Between::nothing, Between::restore, Between::rewind}) {
      CAPTURE(between);
      TaskEngine engine(pxd::Tier::fast);
      engine.play(modules, budget, between);
      REQUIRE(engine.effects == reference.effects);
      REQUIRE(engine.faults == reference.faults);
    }
    TaskEngine(pxd::Tier::fast).play(modules, budget, Between::reload);
  }
}
