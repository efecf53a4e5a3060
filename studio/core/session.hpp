#pragma once

// The studio's arena is the demo engine with a past. A *session* plays it frame by frame, and keeps a copy of the game,
// a *moment*, for each frame, so that the page can go back to any of them.
//
// The page can also step by opcodes, but a browser cannot wait in the middle of a frame. So the engine always stands
// between frames, and a *cursor* says how many opcodes of the next frame count as run. To show the game there, the
// session *peeks*: it plays that frame, notes what it sees before the wanted opcode, and rewinds.

#include "json.hpp"

#include "engine/engine.hpp"

#include <pxd/detail/history.hpp>
#include <pxd/detail/stepping.hpp>

#include <deque>
#include <set>

namespace studio {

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

  /// Plays so many frames. Unless `evenIdle`, it stops once nothing can happen, so that idle frames do not fill the
  /// past.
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
  std::string problem_; ///< Why a module could not be loaded, if one could not.

  pxd::observe::History<Moment> past_; ///< One for each frame, in order.
  std::set<std::uint32_t> ranLines_;   ///< The lines of the edited module that the last frames have run.

  std::deque<Json> log_;
  std::uint64_t logBegin_ = 0; ///< The number of the first line in `log_`, counted from the session's start.
  std::uint64_t logEnd_ = 0;   ///< One past the present's last line. After a rewind, `log_` holds later lines too.

  std::optional<std::uint64_t> cursor_; ///< Inside a frame: how many of its opcodes have run.
  struct Peek {
    pxd::observe::Step step;
    pxd::InstanceHandle chosen;
  };
  std::optional<Peek> peek_;
  Json seen_; ///< The view that the last peek has noted.
};

} // namespace studio
