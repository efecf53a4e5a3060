#include "meadow.hpp"

#include <pxd/compiler.hpp>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <random>

namespace demo {
namespace {

/// From 0 up to 1, whatever a script passes.
float wrapped(double value) { return std::isfinite(value) ? static_cast<float>(value - std::floor(value)) : 0; }

} // namespace

Meadow::Meadow(std::string script) : script_(std::move(script)) {
  scripts_.bind("place", [this](pxd::Entity who, double x, double y) {
    creature(who).x = wrapped(x);
    creature(who).y = wrapped(y);
  });
  scripts_.bind("paint", [this](pxd::Entity who, double hue, int size) {
    creature(who).hue = wrapped(hue);
    creature(who).size = std::clamp(size, 0, 32);
  });
  scripts_.bind("pointerX", [this] { return pointer_[0]; });
  scripts_.bind("pointerY", [this] { return pointer_[1]; });
  scripts_.onPrint([this](std::string_view text) { notice_ = text; });
  scripts_.onFault([this](const pxd::Fault& fault) { notice_ = toString(fault); });
}

pxd::Result<> Meadow::begin() {
  std::error_code missing;
  edited_ = std::filesystem::last_write_time(script_, missing);
  const auto compiled = pxd::compileFile(script_);
  if (!compiled) return compiled.error();
  if (const auto loaded = scripts_.load(compiled->module); !loaded) return loaded.error();
  newest_ = compiled->module;
  std::mt19937 random;
  std::uniform_real_distribution<double> anywhere;
  for (std::uint64_t id = 1; id <= creatureCount; ++id) {
    if (const auto started = scripts_.start("creature", pxd::Entity{id}, anywhere(random), anywhere(random)); !started)
      return started.error();
  }
  return {};
}

void Meadow::playFrame() {
  // A rewind brings back the code of its moment, which an edit may since have replaced.
  if (std::exchange(hasRewound_, false) && newest_) scripts_.reload(*newest_);
  past_.push_back(past_.size() < rememberedFrames ? std::make_unique<Moment>() : std::move(past_.front()));
  if (past_.size() > rememberedFrames) past_.pop_front();
  past_.back()->state = state_;
  scripts_.snapshot(past_.back()->scripts);

  for (std::size_t axis = 0; axis < 2; ++axis) {
    const float position = state_.ball.at(axis) += state_.velocity.at(axis);
    if (position > 0.02F && position < 0.98F) continue;
    state_.velocity.at(axis) = std::copysign(state_.velocity.at(axis), 0.5F - position);
    scripts_.trigger(pxd::Trigger::collide, "ball");
  }
  const auto before = std::chrono::steady_clock::now();
  scripts_.handleScripts(std::chrono::microseconds(16'667));
  scriptMilliseconds_ += (std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - before).count() -
                          scriptMilliseconds_) /
                         8;
}

void Meadow::click(double x, double y) {
  pointer_ = {x, y};
  scripts_.trigger(pxd::Trigger::click, "ground");
}

void Meadow::tell(const std::string& text) {
  notice_ = text.substr(0, text.find('\n'));
  std::printf("%s\n", text.c_str());
  static_cast<void>(std::fflush(stdout));
}

void Meadow::save(const std::string& path) {
  const auto saved = scripts_.saveToFile(path, {{reinterpret_cast<const char*>(&state_), sizeof state_}});
  tell(saved ? "saved frame " + std::to_string(scripts_.frame()) : saved.error().message);
}

void Meadow::restore(const std::string& path) {
  pxd::RestoreOptions options;
  options.accept = [&](std::string_view data) {
    return data.size() == sizeof state_ ? pxd::Result<>() : pxd::Error{path + " is not a save of this game"};
  };
  const auto restored = scripts_.restoreFromFile(path, options);
  if (restored) {
    std::memcpy(static_cast<void*>(&state_), restored->userData.data(), sizeof state_);
    past_.clear();
  }
  tell(restored ? "restored frame " + std::to_string(scripts_.frame()) : restored.error().message);
}

void Meadow::rewindOneFrame() {
  if (past_.empty() || !scripts_.rewind(past_.back()->scripts)) return;
  state_ = past_.back()->state;
  past_.pop_back();
  hasRewound_ = true;
  notice_ = "rewound to frame " + std::to_string(scripts_.frame());
}

void Meadow::reloadIfEdited() {
  std::error_code missing;
  const auto edited = std::filesystem::last_write_time(script_, missing);
  // An editor may still be writing a file that is very new.
  const auto age = std::filesystem::file_time_type::clock::now() - (missing ? edited_ : edited);
  if (missing || edited == edited_ || std::chrono::abs(age) < std::chrono::milliseconds(50)) return;
  edited_ = edited;
  const auto compiled = pxd::compileFile(script_);
  const auto report = compiled ? scripts_.reload(compiled->module) : compiled.error();
  if (report) newest_ = compiled->module;
  tell(report ? toString(*report) : report.error().message);
}

} // namespace demo
