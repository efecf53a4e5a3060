#include "session.hpp"

#include <pxd/detail/code_versions.hpp>
#include <pxd/detail/firing.hpp>
#include <pxd/detail/listing.hpp>
#include <pxd/detail/locations.hpp>
#include <pxd/detail/value_text.hpp>

namespace studio {
namespace {

constexpr std::chrono::milliseconds frameTime(16);
/// With the limits below, this bounds a frame's work, so that no script can freeze the page.
constexpr std::uint64_t frameOpcodes = 8192;
constexpr std::size_t mostMoments = 3750;
constexpr std::uint64_t mostPastBytes = std::uint64_t{256} << 20;
constexpr std::size_t mostLogLines = 2000;
constexpr std::size_t shownLogLines = 100;
constexpr std::size_t shownLevels = 8;
constexpr std::size_t shownValues = 64;
constexpr std::size_t shownBytes = 300;

pxd::Limits arenaLimits() {
  pxd::Limits limits;
  limits.instanceMemory = 1U << 20;
  limits.managerMemory = 64U << 20;
  limits.stringLength = 1U << 16;
  limits.listLength = 10'000;
  limits.instances = 200;
  limits.events = 1000;
  limits.callOpcodes = 100'000;
  return limits;
}

std::string shorten(std::string_view text) { return pxd::observe::shorten(text, shownBytes); }

Json describeValues(const pxd::Result<std::vector<pxd::NamedValue>>& values) {
  Json list = Json::array();
  for (std::size_t i = 0; values && i < std::min(values->size(), shownValues); ++i)
    list.push_back({{"name", (*values)[i].name}, {"value", shorten(toString((*values)[i].value))}});
  return list;
}

Json describeInstance(const pxd::InstanceInfo& info) {
  Json calls = Json::array();
  for (std::size_t i = 0; i < std::min(info.callStack.size(), shownLevels); ++i) {
    const pxd::StackFrame& level = info.callStack[i];
    calls.push_back({{"routine", level.routine}, {"file", level.file}, {"line", level.line}});
  }
  return {{"id", info.handle.id},          {"program", info.program},      {"isOwn", info.module == Session::work},
          {"state", toString(info.state)}, {"event", shorten(info.event)}, {"calls", std::move(calls)}};
}

} // namespace

Session::Session() : scripts_(engine_.scripts()) {
  scripts_.setLimits(arenaLimits());
  scripts_.setFrameBudget(frameOpcodes);
  scripts_.addObserver(*this);
  scripts_.onLog([this](const pxd::LogRecord& record) {
    addLog(record.level == pxd::LogLevel::error ? "fault" : "warning",
           record.program.empty() ? record.message : record.program + ": " + record.message);
  });
  engine_.onEffect([this](const demo::Effect& effect) {
    if (effect.line) {
      addLog("print", *effect.line);
    } else if (effect.event == "setint") {
      std::string text = "setint";
      for (const auto& [key, value] : effect.details) text += " " + toString(value);
      addLog("note", text);
    }
  });
}

// ---- Code

void Session::setCode(Modules code) {
  code_ = std::move(code);
  loadCode();
  if (cursor_) cursor_ = 0;
}

void Session::loadCode() {
  for (const std::string& name : scripts_.modules()) {
    if (!code_.contains(name)) scripts_.unload(name);
  }
  problem_.clear();
  for (const auto& [name, module] : code_) {
    const auto loaded = pxd::observe::loadOrReload(scripts_, module, name);
    if (loaded) continue;
    problem_ = loaded.error().message;
    // If the old version went on playing, the user would take it for the new one.
    if (scripts_.module(name)) scripts_.unload(name);
  }
}

// ---- Going on

void Session::fire(pxd::Trigger trigger, std::string_view subject, pxd::Arguments arguments) {
  finishFrame();
  dropFuture();
  pxd::observe::fire(scripts_, trigger, subject, arguments);
}

void Session::start(std::string_view program, pxd::Arguments arguments) {
  finishFrame();
  dropFuture();
  scripts_.start(program, arguments);
}

bool Session::isIdle() const {
  const demo::Duel& duel = engine_.world().duel;
  return !engine_.nextActivity() && duel.bursts.empty() && duel.noises.empty();
}

void Session::play(std::size_t frames, bool evenIdle) {
  std::set<std::uint32_t> ran;
  for (; frames > 0 && (evenIdle || cursor_ || !isIdle()); --frames) {
    commitFrame();
    ran.insert(ranLines_.begin(), ranLines_.end());
  }
  ranLines_ = std::move(ran);
}

void Session::finishFrame() {
  if (cursor_) commitFrame();
}

void Session::runFrame() {
  ranLines_.clear();
  engine_.runFrame(frameTime);
}

/// Plays a frame that is not rewound afterwards, and records the moments before and after it. The first is recorded
/// anew, since triggers may have been fired after the last frame.
void Session::commitFrame() {
  cursor_.reset();
  recordPresent();
  runFrame();
  recordPresent();
}

void Session::stepOpcode() {
  dropFuture();
  std::uint64_t opcode = cursor_ ? *cursor_ + 1 : 0;
  for (std::size_t frames = 0; frames < mostMoments && (cursor_ || !isIdle()); ++frames, opcode = 0) {
    if (peek(opcode, {})) {
      cursor_ = opcode;
      return;
    }
    const bool wasInside = cursor_.has_value();
    commitFrame();
    // The end of a frame is a stop too, since it shows what the last opcode did.
    if (wasInside) return;
  }
}

/// Whether the next frame runs more than `opcode` opcodes. If so, `seen_` is the view after just that many.
bool Session::peek(std::uint64_t opcode, pxd::InstanceHandle chosen) {
  Moment now;
  if (!remember(now)) return false;
  seen_ = nullptr;
  peek_ = Peek{pxd::observe::Step::pastOpcodes(opcode), chosen};
  runFrame();
  peek_.reset();
  goBack(now);
  return !seen_.is_null();
}

void Session::beforeOpcode(const pxd::OpcodeEvent& event) noexcept {
  if (!event.instance) return;
  const pxd::Module& module = event.module.module();
  const pxd::observe::Location location = pxd::observe::locationOf(module, event.offset);
  const auto own = code_.find(work);
  if (location.line != 0 && own != code_.end() && location.file == own->second.module().origin)
    ranLines_.insert(location.line);
  if (!peek_ || !peek_->step.arrivesAt(event)) return;
  ranLines_.clear();
  seen_ = describe(peek_->chosen ? peek_->chosen : event.instance);
  seen_["opcode"] = {
      {"instance", event.instance.id},
      {"text", shorten(pxd::detail::instructionText(module, pxd::decode(module.code.data() + event.offset)))}};
  peek_.reset();
}

// ---- The past

pxd::Result<> Session::remember(Moment& moment) const {
  moment.ranLines = ranLines_;
  moment.logEnd = logEnd_;
  return engine_.remember(moment.engine);
}

/// The size of a moment that is taken now. It errs on the high side: a snapshot copies no more than the manager holds.
std::uint64_t Session::estimateMomentBytes() const {
  const demo::World& world = engine_.world();
  std::uint64_t bytes = scripts_.memoryUsed() + world.duel.projectiles.size() * sizeof(demo::Projectile);
  for (const demo::Things* things : {&world.models, &world.particles, &world.lights, &world.camera})
    bytes += things->all().size() * 2 * demo::Things::longestName;
  return bytes;
}

void Session::recordPresent() {
  const auto isFull = [this] { return past_.size() >= mostMoments || past_.bytes() > mostPastBytes; };
  const auto take = [this](Moment& moment) -> pxd::Result<std::uint64_t> {
    moment = {}; // What a dropped snapshot still holds must not count in the estimate.
    const std::uint64_t bytes = estimateMomentBytes();
    if (const pxd::Result<> taken = remember(moment); !taken) return taken.error();
    return bytes;
  };
  // Seeking needs a moment for every frame, so a past with a gap is given up.
  if (!past_.record(scripts_.frame(), isFull, take)) past_.clear();
}

void Session::goBack(const Moment& moment) {
  if (const pxd::Result<> rewound = engine_.rewind(moment.engine); !rewound) {
    addLog("fault", rewound.error().message);
    return;
  }
  ranLines_ = moment.ranLines;
  logEnd_ = moment.logEnd;
}

void Session::seek(std::uint64_t frame) {
  if (past_.empty()) return;
  cursor_.reset();
  goBack(past_.nearest(frame));
  loadCode();
}

void Session::dropFuture() { past_.forgetAfter(scripts_.frame()); }

void Session::addLog(std::string_view kind, std::string_view text) {
  if (logEnd_ < logBegin_) {
    log_.clear();
    logBegin_ = logEnd_;
  }
  log_.resize(std::min<std::uint64_t>(log_.size(), logEnd_ - logBegin_));
  logEnd_ = logBegin_ + log_.size() + 1;
  log_.push_back({{"kind", kind}, {"time", scripts_.time().count()}, {"text", shorten(text)}});
  if (log_.size() <= mostLogLines) return;
  log_.pop_front();
  ++logBegin_;
}

// ---- What the page shows

Json Session::view(pxd::InstanceHandle chosen) {
  if (cursor_ && !peek(*cursor_, chosen)) cursor_.reset();
  Json json = cursor_ ? seen_ : describe(chosen);
  json["frame"] = scripts_.frame();
  json["firstFrame"] = past_.empty() ? scripts_.frame() : past_.firstFrame();
  json["lastFrame"] = past_.empty() ? scripts_.frame() : past_.lastFrame();
  json["idle"] = !cursor_ && isIdle();
  json["problem"] = problem_;
  return json;
}

Json Session::describe(pxd::InstanceHandle chosen) {
  Json json{{"time", scripts_.time().count()},
            {"duel", Json::parse(demo::toJson({{}, {}, {}, {}, {}, engine_.world().duel}))["duel"]},
            {"ranLines", ranLines_},
            {"globals", describeValues(scripts_.globals(work))}};
  for (const char* list : {"instances", "locals", "stack", "log"}) json[list] = Json::array();

  const std::vector<pxd::InstanceInfo> instances = scripts_.instances();
  for (const pxd::InstanceInfo& info : instances) json["instances"].push_back(describeInstance(info));
  if (scripts_.state(chosen) == pxd::InstanceState::ended) {
    const auto own = std::find_if(instances.rbegin(), instances.rend(), [](auto& info) { return info.module == work; });
    chosen = own != instances.rend() ? own->handle : instances.empty() ? chosen : instances.back().handle;
  }
  json["chosen"] = chosen.id;
  json["locals"] = describeValues(scripts_.variables(chosen));
  if (const auto operands = scripts_.operands(chosen)) {
    for (const pxd::Value& value : *operands) json["stack"].push_back(shorten(toString(value)));
  }

  const std::uint64_t end = std::clamp<std::uint64_t>(logEnd_, logBegin_, logBegin_ + log_.size()) - logBegin_;
  for (std::uint64_t i = end - std::min<std::uint64_t>(end, shownLogLines); i < end; ++i)
    json["log"].push_back(log_[i]);
  return json;
}

} // namespace studio
