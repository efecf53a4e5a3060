#pragma once

#include "agenda.hpp"

#include <utility>

namespace bench {

/// The peers' scheduler for scripts that each stand in one race of three. A `Racer` has `Pause resume(int branch)`, and
/// `bool goOn()`, which drops the branches and runs the script up to its next race. A timer that has lost stays in the
/// heap until it is due.
template <class Racer> class RaceAgenda {
public:
  void add(Racer racer) {
    ready_.push_back(static_cast<int>(scripts_.size()));
    scripts_.push_back({std::move(racer)});
    ++alive_;
  }

  void alarm(int id) { wake(id, scripts_[static_cast<std::size_t>(id)].listening); }

  void frame() {
    now_ += frameMs;
    while (!timers_.empty() && timers_.front().due <= now_) {
      const Timer timer = timers_.front();
      std::pop_heap(timers_.begin(), timers_.end());
      timers_.pop_back();
      if (scripts_[static_cast<std::size_t>(timer.id)].race == timer.race) wake(timer.id, timer.branches);
    }
    running_.swap(ready_);
    for (const int id : running_) giveTurn(id);
    running_.clear();
  }

  bool running() const { return alive_ > 0; }

private:
  static constexpr unsigned allBranches = 7;

  struct Script {
    Racer racer;
    int race = 0;
    unsigned due = 0; ///< These two have a bit for each branch.
    unsigned listening = 0;
  };
  struct Timer {
    std::int64_t due;
    int id;
    int race;
    unsigned branches;

    bool operator<(const Timer& other) const { return due > other.due; }
  };

  void wake(int id, unsigned branches) {
    Script& script = scripts_[static_cast<std::size_t>(id)];
    if (script.due == 0 && branches != 0) ready_.push_back(id);
    script.due |= branches;
  }

  /// Gives whether a branch has ended.
  bool runBranches(int id, Script& script, unsigned due, unsigned& next) {
    for (int branch = 0; branch < 3; ++branch) {
      const unsigned bit = 1U << branch;
      if ((due & bit) == 0) continue;
      const Pause pause = script.racer.resume(branch);
      if (pause.ended) return true;
      if (pause.event != nullptr) {
        script.listening |= bit;
      } else if (pause.ms == 0) {
        next |= bit;
      } else {
        timers_.push_back({now_ + pause.ms, id, script.race, bit});
        std::push_heap(timers_.begin(), timers_.end());
      }
    }
    return false;
  }

  void giveTurn(int id) {
    Script& script = scripts_[static_cast<std::size_t>(id)];
    unsigned next = 0;
    for (unsigned due = std::exchange(script.due, 0); script.race == 0 || runBranches(id, script, due, next);
         due = allBranches) {
      ++script.race;
      next = script.listening = 0;
      if (script.racer.goOn()) continue;
      --alive_;
      return;
    }
    wake(id, next);
  }

  std::vector<Script> scripts_;
  std::vector<int> ready_;
  std::vector<int> running_;
  std::vector<Timer> timers_;
  std::int64_t now_ = 0;
  std::size_t alive_ = 0;
};

template <class Racer> class RacingRuntime : public Runtime {
public:
  void emit(std::string_view /*event*/) override {
    throw std::runtime_error("these scripts hear only their own events");
  }
  void alarm(int id) override { agenda_.alarm(id); }
  void frame() override { agenda_.frame(); }
  bool running() const override { return agenda_.running(); }

protected:
  RaceAgenda<Racer>& agenda() { return agenda_; }

private:
  RaceAgenda<Racer> agenda_;
};

} // namespace bench
