#pragma once

#include "runner.hpp"

#include <algorithm>
#include <unordered_map>
#include <vector>

namespace bench {

/// Why a peer's script gave up its turn.
struct Pause {
  int ms = 0;
  bool ended = false;
  const void* event = nullptr; ///< The address of the event's interned name.

  static Pause sleep(int duration) { return {.ms = duration}; }
  static Pause wait(const void* name) { return {.event = name}; }
  static Pause end() { return {.ended = true}; }
};

/// The scheduler of all the peers. It does the least that the workloads need: it keeps no start order, gives out no
/// handles and counts no opcodes. Only a script that sleeps past the next frame goes into the binary heap.
template <class Script> class Agenda {
public:
  void add(Script script) {
    ready_.push_back(std::move(script));
    ++alive_;
  }

  void emit(const void* event) {
    std::vector<Script>& waiters = waiting_[event];
    ready_.insert(ready_.end(), std::make_move_iterator(waiters.begin()), std::make_move_iterator(waiters.end()));
    waiters.clear();
  }

  /// Calls `Pause resume(Script&)` for each script that is due.
  template <class Resume> void frame(Resume resume) {
    now_ += frameMs;
    while (!sleeping_.empty() && sleeping_.front().due <= now_) {
      std::pop_heap(sleeping_.begin(), sleeping_.end());
      ready_.push_back(std::move(sleeping_.back().script));
      sleeping_.pop_back();
    }
    auto kept = ready_.begin();
    for (Script& script : ready_) {
      const Pause pause = resume(script);
      if (pause.ended) {
        --alive_;
      } else if (pause.event != nullptr) {
        waiting_[pause.event].push_back(std::move(script));
      } else if (pause.ms > 0) {
        sleeping_.push_back({now_ + pause.ms, std::move(script)});
        std::push_heap(sleeping_.begin(), sleeping_.end());
      } else {
        if (&*kept != &script) *kept = std::move(script);
        ++kept;
      }
    }
    ready_.erase(kept, ready_.end());
  }

  bool running() const { return alive_ > 0; }

private:
  struct Sleeper {
    std::int64_t due;
    Script script;

    bool operator<(const Sleeper& other) const { return due > other.due; }
  };

  std::vector<Script> ready_;
  std::vector<Sleeper> sleeping_;
  std::unordered_map<const void*, std::vector<Script>> waiting_;
  std::int64_t now_ = 0;
  std::size_t alive_ = 0;
};

} // namespace bench
