// Parts of the runtime by themselves, with no manager around them.

#include "frame/events.hpp"
#include "interpret/interpreter.hpp"
#include "modules/linker.hpp"
#include "support/catch.hpp"
#include "support/game.hpp"

namespace {

namespace detail = pxd::detail;

/// The lower parts, which need nothing from above.
struct LowerParts {
  std::shared_ptr<detail::Image> link(std::string_view assembly) {
    const auto image =
        detail::Linker(heap, limits, bindings, programs, stacks, *natives).link(test::assembled(assembly), "m");
    REQUIRE_OK(image);
    return *image;
  }

  pxd::Limits limits;
  std::shared_ptr<detail::Heap> heap = std::make_shared<detail::Heap>(nullptr, UINT64_MAX);
  detail::Counters counters;
  detail::ProgramTable programs;
  detail::InstanceStore store{*heap};
  detail::Strands strands;
  detail::Scheduler scheduler{store, strands};
  detail::Stacks stacks;
  std::shared_ptr<detail::NativeImages> natives = std::make_shared<detail::NativeImages>();
  detail::Bindings bindings;
  detail::Turns turns{*heap, limits, programs, bindings.enums(), strands};
  detail::Logger log{counters, programs, limits};
  detail::Library library{programs};
};

/// Writes down what the interpreter asks of the parts above it.
struct Asked final : detail::Tasks, detail::Stopping, detail::EventSink {
  detail::Instance* spawn(detail::Turn& turn, std::uint32_t /*program*/, const detail::Code& /*code*/) override {
    turn.fail("no room");
    return nullptr;
  }
  detail::Instance* spawnFor(detail::Turn& turn, std::uint32_t program, const detail::Code& code,
                             std::uint64_t /*entity*/) override {
    return spawn(turn, program, code);
  }
  const detail::Clock* clockOf(const detail::Instance& /*instance*/) const override { return nullptr; }
  void fail(pxd::InstanceHandle /*handle*/, std::string_view message) override { lines.emplace_back(message); }
  void stop(pxd::detail::Turn& /*turn*/, pxd::InstanceHandle handle) override {
    lines.push_back("stop " + std::to_string(handle.id));
  }
  bool isAlive(pxd::InstanceHandle /*handle*/) const override { return false; }
  void emit(detail::Turn& /*turn*/, std::optional<std::uint64_t> /*entity*/, std::string_view event,
            std::span<const detail::EventArgument> arguments) override {
    lines.push_back(std::string(event) + " " + std::to_string(arguments[0].cells->asInt()));
  }

  test::Lines lines;
};

/// Nothing has been reloaded, so none of these may be called.
struct NoOldCode final : detail::OldCode {
  [[noreturn]] static void refuse() { throw std::logic_error("the interpreter took new code for old"); }

  const detail::Code& targetOf(const detail::Code&) override { refuse(); }
  bool catchUp(detail::Turn&, Moment) override { refuse(); }
  void catchUp(detail::Turn&, detail::Strand&) override { refuse(); }
  void passToImport(detail::Turn&, const detail::Image&, const pxd::Extern&, const detail::Code&,
                    detail::Cell*) override {
    refuse();
  }
  void updateOutdated(detail::Instance&) override { refuse(); }
  bool useGlobal(detail::Turn&, const detail::Image&, std::uint32_t, const detail::PlaceSite&, detail::Cell*) override {
    refuse();
  }
  void passResult(detail::Turn&, const detail::Code&, const detail::CallSite&, detail::Cell*) override { refuse(); }
  void passArguments(detail::Turn&, const detail::Image&, pxd::Type, const detail::Code&, detail::Cell*) override {
    refuse();
  }
  void passToEngine(detail::Turn&, const detail::Image&, const pxd::Extern&, detail::Cell*) override { refuse(); }
  void passFromEngine(detail::Turn&, const detail::Image&, const pxd::Extern&, detail::Cell&) override { refuse(); }
};

/// Converts nothing.
struct PlainFiller final : detail::EventFiller {
  explicit PlainFiller(LowerParts& lower) : parts(lower) {}

  bool canFill(const detail::EventArgument& given, pxd::Type wanted, const detail::Image& listener) override {
    return detail::fitsAsItIs(parts.library, given, wanted, listener);
  }
  pxd::Result<> fill(std::string_view /*event*/, const detail::EventArgument& given, pxd::Type wanted,
                     const detail::Image& listener, detail::Cell* out) override {
    return detail::copyAsItIs(*parts.heap, parts.limits, given, wanted, listener, out);
  }
  void finishEvent(detail::Turn* /*emitter*/) override {}

  LowerParts& parts;
};

} // namespace

TEST_CASE("the interpreter reaches other instances only through its interfaces") {
  for (const pxd::Tier tier : {pxd::Tier::fast, pxd::Tier::reference}) {
    LowerParts parts;
    const auto image = parts.link(R"(.program p ldc_string "ring" iconst_3 emit 1 zero task task_stop spawn p pop
                                     .end_program)");
    Asked asked;
    detail::Effects effects(parts.log);
    const detail::Observers observers;
    NoOldCode noOldCode;
    detail::Interpreter interpreter(
        parts.turns, parts.limits, parts.stacks, *parts.natives, parts.log, observers,
        {parts.counters, parts.scheduler, effects, parts.library, asked, asked, asked, noOldCode});
    interpreter.setTier(tier);
    detail::Instance instance{};
    instance.begin(image->routines[0].entry, 1, 0);
    detail::Turn turn(parts.turns);
    turn.instance = &instance;
    turn.budget = 100;
    CHECK(interpreter.runTurn(turn) == detail::Exit::aborted);
    CHECK(turn.fault == "no room");
    CHECK(turn.budget == 94);
    CHECK(asked.lines == test::Lines{"ring 3", "stop 0"});
  }
}

TEST_CASE("an event starts its programs and wakes their parked instances, with no interpreter") {
  LowerParts parts;
  detail::Library& library = parts.library;
  library.add({"m", parts.link(R"(.program p(int n) .trigger_on "ring" .end_program)")});
  detail::Timing timing(parts.store, parts.scheduler, parts.strands, library);
  detail::Lifecycle lifecycle(*parts.heap, parts.limits, parts.counters, parts.store, parts.scheduler, parts.strands,
                              library, parts.stacks, timing, parts.log);
  PlainFiller filler(parts);
  detail::Mailboxes mailboxes(parts.turns, filler, parts.stacks, lifecycle, parts.log);
  Asked asked;
  detail::Events events(*parts.heap, parts.limits, library, parts.scheduler, parts.strands, lifecycle, mailboxes,
                        filler, asked, parts.log);
  const pxd::Value seven = 7;
  REQUIRE(events.emit(std::nullopt, "ring", {&seven, 1}) == 1);
  detail::Instance& started = parts.store[0];
  CHECK(started.window[0].asInt() == 7);

  started.state = pxd::InstanceState::parked;
  parts.scheduler.enter(started, 0);
  CHECK(events.emit(std::nullopt, "ring", {&seven, 1}) == 1);
  CHECK(parts.store.liveCount() == 1);
  CHECK(started.state == pxd::InstanceState::ready);
}
