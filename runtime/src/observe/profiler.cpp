// Counts opcodes and time while scripts run. The clock is read only where the work passes to another line or turn.

#include "observe/timeline.hpp"
#include "support/name_map.hpp"

#include <pxd/detail/files.hpp>
#include <pxd/detail/locations.hpp>

#include <algorithm>
#include <map>

namespace pxd {

using detail::Slice;
using std::chrono::nanoseconds;

class Profiler::Recorder final : public Observer {
public:
  Recorder(ScriptManager& scripts, const ProfilerOptions& options) : scripts_(scripts), options_(options) {
    scripts_.addObserver(*this);
  }
  ~Recorder() override { scripts_.removeObserver(*this); }
  Recorder(const Recorder&) = delete;
  Recorder& operator=(const Recorder&) = delete;

  void beginTurn(InstanceHandle instance, std::string_view module, std::string_view program) noexcept override {
    const std::uint32_t row = programRow(module, program);
    bookTime();
    if (frame_ != scripts_.frame()) beginFrame();
    works_.push_back({row, open(Slice::turn, row, instance.id), calls_.size()});
  }

  void endTurn(InstanceHandle instance, std::uint64_t opcodes, bool preempted) noexcept override {
    if (works_.empty()) return; // It began before the profiler did.
    const Work work = finish(opcodes);
    if (frameSlice_ != none) slices_[frameSlice_].opcodes += work.opcodes;
    close(frameSlice_);
    if (!preempted) {
      if (!streaks_.empty()) streaks_.erase(instance.id);
      return;
    }
    if (work.slice != none) slices_[work.slice].kind = Slice::fullTurn;
    ProgramProfile& program = rows_.programs[work.program];
    ++program.fullTurns;
    if (const std::uint64_t streak = ++streaks_[instance.id]; streak > program.longestStreak) {
      program.longestStreak = streak;
      program.streakInstance = instance;
    }
  }

  void onCutShort(InstanceHandle /*instance*/) noexcept override {
    if (works_.empty() || works_.back().line == none || !std::exchange(works_.back().hasRun, false)) return;
    ++rows_.lines[works_.back().line].cuts;
  }

  void beginCall(std::string_view module, std::string_view /*function*/) noexcept override {
    const std::uint32_t row = programRow(module, "(engine calls)");
    bookTime();
    works_.push_back({row, open(Slice::engineCall, row, 0), calls_.size()});
    works_.back().entersFunction = true;
  }

  void endCall(std::uint64_t opcodes) noexcept override {
    if (!works_.empty()) finish(opcodes);
  }

  bool wantsOpcodes() const noexcept override { return options_.lines; }

  void beforeOpcode(const OpcodeEvent& event) noexcept override {
    if (works_.empty()) return;
    Work& work = works_.back();
    const std::uint32_t line = lineRow(event.module, event.routine, event.offset);
    if (line != work.line || event.height != work.height) {
      // What a turn takes before its first opcode goes to that opcode's line.
      if (work.line == none) work.line = line;
      bookTime();
      work.line = line;
      if (event.height != work.height) followCalls(work, event);
    }
    count(work, 1);
    work.hasRun = true;
    if (!valueCallers_.empty()) countValueCall(event, functionOfLine_[line]);
    // A call is counted where it is made, since the callee's first opcode may fall into another turn.
    const Module& module = event.module.module();
    const auto opcode = static_cast<Opcode>(module.code[event.offset]);
    if (opcode == Opcode::callValue || opcode == Opcode::callImport) valueCallers_[event.instance.id] = event.height;
    if (opcode == Opcode::call) {
      const std::uint32_t callee = event.module.proof().callees[decode(&module.code[event.offset]).operand];
      const std::uint32_t row = functionOfLine_[lineRow(event.module, callee, module.routines[callee].start)];
      ++rows_.functions[row].calls;
    }
  }

  void onCharge(std::uint64_t opcodes) noexcept override {
    if (!works_.empty() && works_.back().line != none) count(works_.back(), opcodes);
  }

private:
  static constexpr std::uint32_t none = UINT32_MAX;
  /// Reloads make ever new modules, so the tables of offsets are made afresh when there are so many.
  static constexpr std::size_t mostModules = 1024;

  /// A turn, or a call from the engine.
  struct Work {
    std::uint32_t program;
    std::uint32_t slice;
    std::size_t firstCall;
    std::uint32_t line = none;
    std::size_t height = SIZE_MAX;
    std::uint64_t opcodes = 0;
    bool entersFunction = false;
    bool hasRun = false; ///< Since the last cut.
  };
  struct Call {
    std::size_t height;
    std::uint32_t slice;
  };
  struct Offsets {
    VerifiedModule module; ///< Keeps its address from being used again.
    std::vector<std::uint32_t> lineRows;
  };

  void bookTime() {
    const nanoseconds now = std::chrono::steady_clock::now() - started_;
    const nanoseconds spent = now - std::exchange(now_, now);
    if (works_.empty()) return;
    rows_.programs[works_.back().program].cost.time += spent;
    if (works_.back().line != none) rows_.lines[works_.back().line].cost.time += spent;
  }

  void count(Work& work, std::uint64_t opcodes) {
    work.opcodes += opcodes;
    rows_.lines[work.line].cost.opcodes += opcodes;
  }

  /// Only the callee's first opcode shows which function a function value had.
  void countValueCall(const OpcodeEvent& event, std::uint32_t function) {
    const auto caller = valueCallers_.find(event.instance.id);
    if (caller == valueCallers_.end()) return;
    if (event.height > caller->second) ++rows_.functions[function].calls;
    valueCallers_.erase(caller);
  }

  void beginFrame() {
    if (valueCallers_.size() > 2 * scripts_.instanceCount())
      std::erase_if(valueCallers_,
                    [&](const auto& each) { return scripts_.state({each.first}) == InstanceState::ended; });
    frame_ = scripts_.frame();
    ++rows_.frames;
    frameSlice_ = open(Slice::frame, 0, *frame_);
    // An instance that is stopped has no last turn to end its streak.
    if (streaks_.size() <= 2 * scripts_.instanceCount()) return;
    for (auto streak = streaks_.begin(); streak != streaks_.end();)
      streak = scripts_.state({streak->first}) == InstanceState::ended ? streaks_.erase(streak) : std::next(streak);
  }

  Work finish(std::uint64_t opcodes) {
    bookTime();
    Work work = works_.back();
    works_.pop_back();
    if (!options_.lines) work.opcodes = opcodes;
    for (; calls_.size() > work.firstCall; calls_.pop_back()) close(calls_.back().slice);
    close(work.slice);
    if (work.slice != none) slices_[work.slice].opcodes = work.opcodes;
    ++rows_.programs[work.program].turns;
    rows_.programs[work.program].cost.opcodes += work.opcodes;
    return work;
  }

  void followCalls(Work& work, const OpcodeEvent& event) {
    const std::uint32_t function = functionOfLine_[work.line];
    if (std::exchange(work.entersFunction, false)) ++rows_.functions[function].calls;
    work.height = event.height;
    for (; calls_.size() > work.firstCall && calls_.back().height > event.height; calls_.pop_back())
      close(calls_.back().slice);
    const bool isOpen = calls_.size() > work.firstCall && calls_.back().height == event.height;
    if (!isOpen && !event.module.module().routines[event.routine].isProgram)
      calls_.push_back({event.height, open(Slice::function, function, event.instance.id)});
  }

  std::uint32_t open(Slice::Kind kind, std::uint32_t row, std::uint64_t subject) {
    if (slices_.size() >= std::min<std::size_t>(options_.traceSlices, none)) {
      ++rows_.omittedSlices;
      return none;
    }
    slices_.push_back({now_, now_, subject, 0, row, kind});
    return static_cast<std::uint32_t>(slices_.size() - 1);
  }
  void close(std::uint32_t slice) {
    if (slice != none) slices_[slice].end = now_;
  }

  std::uint32_t programRow(std::string_view module, std::string_view name) {
    const auto isLast = [&](const ProgramProfile& last) { return last.name == name && last.module == module; };
    if (lastProgram_ != none && isLast(rows_.programs[lastProgram_])) return lastProgram_;
    const auto [entry, added] = programRows_.try_emplace({std::string(module), std::string(name)}, programRows_.size());
    if (added) rows_.programs.push_back({entry->first.first, entry->first.second, {}, 0, 0, 0, {}});
    return lastProgram_ = static_cast<std::uint32_t>(entry->second);
  }

  std::uint32_t lineRow(const VerifiedModule& verified, std::uint32_t routine, std::uint32_t offset) {
    const Module& module = verified.module();
    if (lastOffsets_ == nullptr || &lastOffsets_->module.module() != &module) {
      if (offsets_.size() > mostModules) offsets_.clear();
      lastOffsets_ = &offsets_.try_emplace(&module, Offsets{verified, {}}).first->second;
      lastOffsets_->lineRows.resize(module.code.size(), none);
    }
    // A function with no code has no offset of its own.
    if (offset == module.routines[routine].end) return addLine(module, module.routines[routine], offset);
    std::uint32_t& row = lastOffsets_->lineRows[offset];
    return row != none ? row : row = addLine(module, module.routines[routine], offset);
  }

  /// Rows go by names, so that they add up over reloads, and over the modules that import one file.
  std::uint32_t addLine(const Module& module, const Routine& routine, std::uint32_t offset) {
    const std::string home(observe::locationOf(module, routine.start).file);
    const auto [function, isNew] = functionRows_.try_emplace({home, routine.name}, functionRows_.size());
    if (isNew) rows_.functions.push_back({routine.name, home, {}, 0});

    const auto [file, number] = observe::locationOf(module, offset);
    const auto [line, added] = lineRows_.try_emplace({function->second, std::string(file), number}, lineRows_.size());
    if (added) {
      rows_.lines.push_back({routine.name, std::string(file), number, {}});
      functionOfLine_.push_back(static_cast<std::uint32_t>(function->second));
    }
    return static_cast<std::uint32_t>(line->second);
  }

  friend class Profiler;

  ScriptManager& scripts_;
  const ProfilerOptions options_;
  const std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  nanoseconds now_{};
  std::optional<std::uint64_t> frame_;

  Profile rows_; ///< In the order in which they first ran, and without the sums.
  std::vector<std::uint32_t> functionOfLine_;
  std::map<std::pair<std::string, std::string>, std::size_t> programRows_;
  std::map<std::pair<std::string, std::string>, std::size_t> functionRows_;
  std::map<std::tuple<std::size_t, std::string, std::uint32_t>, std::size_t> lineRows_;
  std::map<const Module*, Offsets> offsets_;
  Offsets* lastOffsets_ = nullptr;
  std::uint32_t lastProgram_ = none;
  detail::NumberMap<std::uint64_t> streaks_; ///< By instance, of those whose last turn was full.
  std::map<std::uint64_t, std::size_t>
      valueCallers_; ///< By instance: the height at which its last opcode called a function value.

  std::vector<Work> works_;
  std::vector<Call> calls_;
  std::vector<Slice> slices_;
  std::uint32_t frameSlice_ = none;
};

Profiler::Profiler(ScriptManager& scripts, const ProfilerOptions& options)
    : recorder_(std::make_unique<Recorder>(scripts, options)) {}
Profiler::~Profiler() = default;

Profile Profiler::profile() const {
  Profile profile = recorder_->rows_;
  const auto add = [](Cost& sum, const Cost& cost) { sum = {sum.opcodes + cost.opcodes, sum.time + cost.time}; };
  for (const ProgramProfile& program : profile.programs) add(profile.total, program.cost);
  for (std::size_t i = 0; i < profile.lines.size(); ++i)
    add(profile.functions[recorder_->functionOfLine_[i]].cost, profile.lines[i].cost);
  std::erase_if(profile.lines, [](const LineProfile& line) { return line.cost.opcodes == 0; });
  const auto sort = [](auto& rows) {
    std::stable_sort(rows.begin(), rows.end(),
                     [](const auto& a, const auto& b) { return a.cost.opcodes > b.cost.opcodes; });
  };
  sort(profile.programs);
  sort(profile.functions);
  sort(profile.lines);
  return profile;
}

std::string Profiler::trace() const { return toTraceEvents(recorder_->slices_, recorder_->rows_); }
Result<> Profiler::writeTrace(const std::string& path) const { return detail::replaceFile(path, trace()); }

} // namespace pxd
