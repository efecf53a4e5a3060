// The workloads as hand-written state machines: what is left of the time when there is no runtime at all.

#include "agenda.hpp"
#include "data_machines.hpp"
#include "list_machines.hpp"
#include "race_agenda.hpp"

#include <fmt/format.h>

#include <numeric>
#include <utility>

namespace bench {
namespace {

struct Crunch {
  int id;
  int x = id;
  int i = 0;

  Pause resume() {
    if (i == 1000) {
      hostPut(id, x);
      return Pause::end();
    }
    for (const int end = i + 5; i < end; ++i) {
      x = (x * 75 + 74) % 65537;
      if (x % 2 == 0) x += i;
    }
    return Pause::sleep(0);
  }
};

struct Actor {
  int id;
  int hp = 100;
  int t = 0;

  Pause resume() {
    if (t++ == 200) return Pause::end();
    if (hostSense(id) > 60) {
      hp -= 3;
    } else if (hp < 100) {
      ++hp;
    }
    hostPut(id, hp);
    return Pause::sleep(0);
  }
};

struct Sleeper {
  int id;
  int n = -1;

  Pause resume() {
    if (n >= 0) hostPut(id, n);
    return ++n == 10 ? Pause::end() : Pause::sleep(1000 + (id * 37 + n * 101) % 9000);
  }
};

struct Burst {
  int id;
  bool slept = false;

  Pause resume() {
    hostPut(id, slept ? 1 : id % 7);
    return std::exchange(slept, true) ? Pause::end() : Pause::sleep(0);
  }
};

struct Speaker {
  int id;
  int t = 0;

  Pause resume() {
    if (t == 500) return Pause::end();
    fmt::memory_buffer line;
    const auto append = [&](std::string_view text) { line.append(text); };
    const auto appendNumber = [&](const fmt::format_int& digits) { append({digits.data(), digits.size()}); };
    append("guard ");
    appendNumber(fmt::format_int(id));
    append(" has ");
    appendNumber(fmt::format_int(t++));
    append(" hit points");
    hostSay(line.data(), line.size());
    return Pause::sleep(0);
  }
};

struct Ball {
  int id;
  int t = 0;
  double x = 0;
  double y = id % 100;
  double vx = 1.5;
  double vy = 0;

  Pause resume() {
    if (t++ == 200) return Pause::end();
    vy -= 0.25;
    x += vx;
    y += vy;
    if (y < 0) {
      y = -y;
      vy *= -0.75;
    }
    hostPlace(id, x, y);
    return Pause::sleep(0);
  }
};

struct Fib {
  int id;

  static int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }

  Pause resume() const {
    const volatile int n = 32; // Keeps the compiler from working out the result.
    hostPut(id, fibonacci(n));
    return Pause::end();
  }
};

struct Guard {
  enum class Mode : std::uint8_t { patrol, chase, attack, flee };

  int id;
  int home = id % 128;
  int at = home;
  int hp = 100;
  int t = 0;
  Mode mode = Mode::patrol;

  void approach(int to, int step) { at = std::clamp(to, at - step, at + step); }

  Mode decide(int gap) const {
    if (hp < (mode == Mode::flee ? 80 : 30)) return Mode::flee;
    if (gap < 12) return Mode::attack;
    return gap < 40 ? Mode::chase : Mode::patrol;
  }

  Pause resume() {
    if (t == 200) return Pause::end();
    const int enemy = hostSense(id);
    mode = decide(std::abs(at - enemy));
    switch (mode) {
    case Mode::patrol: approach(home + t % 16, 1); break;
    case Mode::chase: approach(enemy, 4); break;
    case Mode::attack: hp -= 5 + enemy % 8; break;
    case Mode::flee:
      approach(home, 6);
      hp += 7;
      break;
    }
    hostPut(id, hp * 256 + at);
    ++t;
    return Pause::sleep(0);
  }
};

struct Inventory {
  int id;
  unsigned t = 0;
  std::vector<int> bag = {};

  Pause resume() {
    if (t == 200) return Pause::end();
    const int item = hostSense(id) % 24;
    if (std::find(bag.begin(), bag.end(), item) != bag.end()) {
      ++bag[t % bag.size()];
    } else {
      bag.push_back(item);
    }
    if (bag.size() > 8) bag.erase(bag.begin());
    hostPut(id, std::accumulate(bag.begin(), bag.end(), 0));
    ++t;
    return Pause::sleep(0);
  }
};

struct Listener {
  int id;
  int fear = 0;
  int n = -1;

  Pause resume() {
    if (n >= 0) {
      const int seen = hostSense(id);
      if (seen > 90) {
        ++fear;
      } else if (seen < 20 && fear > 0) {
        --fear;
      }
      hostPut(id, fear + n);
    }
    return ++n == 50 ? Pause::end() : Pause::wait(&signals[static_cast<std::size_t>((id + fear) % 8)]);
  }
};

template <class Script> class StateMachines final : public Runtime {
public:
  void start(int count) override {
    for (int id = 0; id < count; ++id) agenda_.add(Script{id});
  }
  void emit(std::string_view event) override { agenda_.emit(&*std::find(signals.begin(), signals.end(), event)); }
  void frame() override {
    agenda_.frame([](Script& script) { return script.resume(); });
  }
  bool running() const override { return agenda_.running(); }

private:
  Agenda<Script> agenda_;
};

struct Sentry {
  int id;
  int round = -1;
  int seen = 0;
  int outcome = 0;
  std::array<int, 3> steps = {};

  Pause resume(int branch) {
    const int step = steps[static_cast<std::size_t>(branch)]++;
    outcome = branch + 1;
    if (step == (branch == 0 ? 1 + seen % 12 : 1)) return Pause::end();
    if (branch == 0) hostPut(id, step);
    return branch == 1 ? Pause::wait(this) : Pause::sleep(branch == 0 ? 0 : 48 + seen);
  }
  bool goOn() {
    if (round >= 0) hostPut(id, outcome * 1000 + round);
    if (++round == 30) return false;
    seen = hostSense(id);
    steps = {};
    return true;
  }
};

class Sentries final : public RacingRuntime<Sentry> {
public:
  void start(int count) override {
    for (int id = 0; id < count; ++id) agenda().add({id});
  }
};

std::unique_ptr<Runtime> make(const Workload& workload, const Request& /*request*/) {
  if (workload.name == "sentries") return std::make_unique<Sentries>();
  if (workload.name == "crunch") return std::make_unique<StateMachines<Crunch>>();
  if (workload.name == "actors") return std::make_unique<StateMachines<Actor>>();
  if (workload.name == "sleepers") return std::make_unique<StateMachines<Sleeper>>();
  if (workload.name == "burst") return std::make_unique<StateMachines<Burst>>();
  if (workload.name == "strings") return std::make_unique<StateMachines<Speaker>>();
  if (workload.name == "motion") return std::make_unique<StateMachines<Ball>>();
  if (workload.name == "fib") return std::make_unique<StateMachines<Fib>>();
  if (workload.name == "guards") return std::make_unique<StateMachines<Guard>>();
  if (workload.name == "inventory") return std::make_unique<StateMachines<Inventory>>();
  if (workload.name == "alarms") return std::make_unique<StateMachines<Listener>>();
  if (workload.name == "flock") return std::make_unique<StateMachines<Flock>>();
  if (workload.name == "ledger") return std::make_unique<StateMachines<Ledger>>();
  if (workload.name == "squad") return std::make_unique<StateMachines<Squad>>();
  if (workload.name == "sieve") return std::make_unique<StateMachines<Sieve>>();
  if (workload.name == "matrix") return std::make_unique<StateMachines<Matrix>>();
  if (workload.name == "paths") return std::make_unique<StateMachines<Paths>>();
  if (workload.name == "planets") return std::make_unique<StateMachines<Planets>>();
  throw std::runtime_error(fmt::format("'{}' has not been written in C++", workload.name));
}

} // namespace
} // namespace bench

int main(int argc, char** argv) { return bench::serve(argc, argv, bench::make); }
