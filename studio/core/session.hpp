#pragma once

#include "json.hpp"

#include "engine/engine.hpp"

#include <pxd/detail/history.hpp>
#include <pxd/detail/stepping.hpp>

#include <deque>
#include <set>

namespace studio {

/// The demo engine as the arena plays it: it has a past that can be gone back to, and it can stop inside a frame.
///
/// The engine itself always stands between frames. To stand inside one, the session plays the frame, notes what it
/// sees before the wanted opcode, and rewinds.
class Session final : private pxd::Observer {
public:
  using Modules = std::map<std::string, pxd::VerifiedModule, std::less<>>;
  /// The module that is being edited.
  static constexpr std::string_view work = "work";

  Session();

  /// Makes these the loaded modules, now and after any rewind. Those that differ are reloaded.
  void setCode(Modules code);
  void fire(pxd::Trigger trigger, std::string_view subject, pxd::Arguments arguments);
  void start(std::string_view program, pxd::Arguments arguments);

  /// Plays so many frames. Unless `evenIdle`, time stands while nothing can happen, so that it leaves no empty past.
  void play(std::size_t frames, bool evenIdle);
  /// Goes on to stand before the next opcode, in whichever frame that is.
  void stepOpcode();
  /// Goes to a remembered frame. The later ones stay until something else happens.
  void seek(std::uint64_t frame);

  /// All that the page shows. It has the variables of `chosen`, or else of the newest instance.
  Json view(pxd::InstanceHandle chosen);

private:
  struct Moment {
    demo::Engine::Moment engine;
    std::set<std::uint32_t> ranLines;
    std::uint64_t logEnd = 0;
  };

  bool wantsOpcodes() const noexcept override { return true; }
  void beforeOpcode(const pxd::OpcodeEvent& event) noexcept override;

  void loadCode();
  void runFrame();
  void commitFrame();
  void finishFrame();
  bool peek(std::uint64_t opcode, pxd::InstanceHandle chosen);
  bool isIdle() const;
  pxd::Result<> remember(Moment& moment) const;
  std::uint64_t estimateMomentBytes() const;
  void recordPresent();
  void goBack(const Moment& moment);
  void dropFuture();
  void addLog(std::string_view kind, std::string_view text);
  Json describe(pxd::InstanceHandle chosen);

  demo::Engine engine_;
  pxd::ScriptManager& scripts_;
  Modules code_;
  std::string problem_; ///< Why the work is not loaded.

  pxd::observe::History<Moment> past_; ///< One for each frame, in order.
  std::set<std::uint32_t> ranLines_;   ///< Of the work, since the last view.

  std::deque<Json> log_;
  std::uint64_t logBegin_ = 0; ///< Lines count from the session's start.
  std::uint64_t logEnd_ = 0;   ///< After a rewind, `log_` goes on beyond this.

  std::optional<std::uint64_t> cursor_; ///< Inside a frame: how many of its opcodes have run.
  struct Peek {
    pxd::observe::Step step;
    pxd::InstanceHandle chosen;
  };
  std::optional<Peek> peek_;
  Json seen_;
};

} // namespace studio
