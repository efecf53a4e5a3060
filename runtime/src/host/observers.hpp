#pragma once

// A debugger or a profiler follows a manager by adding an observer to it. A manager that has none pays one test in each
// frame.

#include <pxd/observer.hpp>

#include <algorithm>

namespace pxd::detail {

class Observers {
public:
  void add(Observer& observer) {
    remove(observer);
    all_.push_back(&observer);
    wantOpcodes_ = wantOpcodes_ || observer.wantsOpcodes();
  }
  void remove(Observer& observer) {
    std::erase(all_, &observer);
    wantOpcodes_ = std::any_of(all_.begin(), all_.end(), [](const Observer* each) { return each->wantsOpcodes(); });
  }

  bool empty() const { return all_.empty(); }
  bool wantOpcodes() const { return wantOpcodes_; }

  /// Calls `visit(observer)` for each. One may remove itself or another meanwhile.
  template <class Visit> void tell(Visit visit) const {
    for (std::size_t i = 0; i < all_.size(); ++i) visit(*all_[i]); // NOLINT(modernize-loop-convert)
  }

private:
  std::vector<Observer*> all_;
  bool wantOpcodes_ = false;
};

} // namespace pxd::detail
