// Reading a save, which is untrusted. Its code is verified, and every value is read as the type that the verifier
// proved for its cell, so no file can make a cell hold anything else.

#include "code/handed_back.hpp"
#include "code/sharing.hpp"
#include "schedule/clock_step.hpp"
#include "state/task_section.hpp"

#include <pxd/detail/envelope.hpp>
#include <pxd/detail/files.hpp>

#include <fmt/core.h>

#include <unordered_map>

namespace pxd::detail {
namespace {

/// Counters stay far enough from 2^64 that no game can make them wrap.
constexpr std::uint64_t largestCounter = std::uint64_t{1} << 62;

class SaveReader {
public:
  SaveReader(const LiveState& live, Linker& linker, BodyReader in, SaveContent& content,
             const EntityTranslator& translate)
      : live_(live), linker_(linker), in_(in), content_(content), capture_(content.capture),
        values_(live, in_, content, translate) {}

  void read() {
    Counters& counters = capture_.counters;
    counters.frame = in_.number("the frame", largestCounter);
    capture_.time = static_cast<std::int64_t>(in_.number("the time", endOfTime));
    counters.random = in_.fixed<std::uint64_t>("the random state");
    counters.lastId = in_.number("the last instance's id", largestCounter);
    counters.lastTicket = in_.number("the last ticket", largestCounter);
    content_.userData = in_.text("the engine's data");
    for (std::size_t left = in_.count("the modules"); left > 0; --left) readModule();
    const std::size_t instances = in_.count("the instances");
    if (instances > live_.limits.instances)
      in_.fail(
          fmt::format("the save has {} instances, and the instances limit is {}", instances, live_.limits.instances));
    capture_.records.reserve(instances);
    for (std::size_t left = instances; left > 0; --left) readInstance();
    for (const std::uint64_t task : joined_) require(find(task) != nullptr, "an instance joins a task that has ended");
    readBacklog();
    saveEnvelope.readSections(in_, [&](std::uint64_t tag) {
      if (tag == continuedGlobalsSection) readContinuedGlobals();
      if (tag == tasksSection) readTaskSection(in_, values_, capture_);
      content_.wasOverLimit = content_.wasOverLimit || tag == overLimitSection;
      if (tag != timeRemainderSection) return tag <= tasksSection;
      counters.timeRemainder = static_cast<std::int64_t>(in_.fixed<std::uint64_t>("the time's remainder"));
      require(counters.timeRemainder > -unitsPerMicrosecond && counters.timeRemainder < unitsPerMicrosecond,
              "the time's remainder is a microsecond or more");
      return true;
    });
  }

private:
  /// In version 1 it has no count, and fills the rest of the file.
  void readBacklog() {
    const std::size_t size = in_.version == 1 ? 0 : in_.count("the backlog");
    while (in_.version == 1 ? in_.remaining() > 0 : capture_.backlog.size() < size) {
      Instance* instance = find(capture_.backlog.emplace_back(in_.number("the backlog")));
      // One that has branches, or has been paused meanwhile, need not be ready itself.
      require(instance != nullptr && (instance->state == InstanceState::ready || in_.version > 1) &&
                  !instance->isBranch && !instance->queued,
              "the backlog names no ready instance");
      instance->queued = true;
    }
  }

  void require(bool holds, std::string_view complaint) const { values_.require(holds, complaint); }
  template <class List> auto& pick(List& list, const char* what) { return values_.pick(list, what); }

  Instance* find(std::uint64_t id) {
    const Position position = capture_.positionOf(id);
    return position < capture_.records.size() && capture_.records[position].instance.id == id
               ? &capture_.records[position].instance
               : nullptr;
  }

  void readContinuedGlobals() {
    for (std::size_t left = in_.count("the converted globals"); left > 0; --left) {
      const Versions& versions = pick(versions_, "a converted global's module");
      const Image& old = *pick(versions, "a converted global's version");
      const std::shared_ptr<GlobalSlot>& earlier = pick(old.globals, "a converted global");
      GlobalSlot& slot = *pick(versions.back()->globals, "a converted global's successor");
      const Type from = earlier->type.innermost();
      const Type to = slot.type.innermost();
      const bool fits =
          earlier->type.depth() == slot.type.depth() && !earlier->constant && !slot.constant &&
          (from.needsTable() ? from.kind() == to.kind() : from.erased() == Type::integer && to.info().isNumber);
      require(fits && earlier.get() != &slot, "a global continues one that it cannot have come from");
      if (slot.continues(*earlier)) continue;
      require(slot.predecessors.size() < versions.size(), "a global continues too many others");
      slot.predecessors.emplace_back(earlier);
    }
  }

  /// A global of some version of the module that is being read.
  struct KnownGlobal {
    std::shared_ptr<GlobalSlot> slot;
    const Image* image;
  };

  void readModule() {
    const std::string name(in_.text("a module's name"));
    require(!name.empty() && byName_.emplace(name, versions_.size()).second,
            "a module's name is empty, or stands twice");
    Versions& versions = versions_.emplace_back();
    std::vector<KnownGlobal> globals;
    for (std::size_t left = in_.count("a module's versions"); left > 0; --left) {
      const std::string_view origin = in_.text("a module's file");
      const Result<VerifiedModule> module = pxd::loadModule(in_.text("a module's code"), origin, UINT64_MAX);
      if (!module) refuseCode(name, module.error());
      versions.push_back(linker_.begin(*module, name));
      if (in_.version == 1) readValuesOf(versions.back(), globals);
    }
    require(!versions.empty(), "a module has no code");
    for (std::size_t i = 0; in_.version > 1 && i < versions.size(); ++i) readValuesOf(versions[i], globals);
    capture_.modules.push_back({name, versions.back(), {versions.begin(), versions.end() - 1}});
  }

  void refuseCode(std::string_view module, const Error& error) const {
    in_.fail(fmt::format("the code of '{}' is refused: {}", module, error.message));
  }

  void readValuesOf(const std::shared_ptr<Image>& image, std::vector<KnownGlobal>& known) {
    values_.enter(versions_.back(), *image);
    for (const Global& global : image->module().globals) image->globals.push_back(readGlobal(*image, global, known));
    std::vector<Cell> strings;
    for (const Constant& constant : image->module().constants)
      strings.push_back(values_.readConstant(longTextOf(constant)));
    if (const Result<> linked = linker_.complete(image, strings); !linked)
      refuseCode(image->moduleName, linked.error());
  }

  std::shared_ptr<GlobalSlot> readGlobal(const Image& image, const Global& global, std::vector<KnownGlobal>& known) {
    if (const auto earlier = static_cast<std::size_t>(in_.number("a global's sharing", known.size())); earlier != 0) {
      const auto& [slot, owner] = known[earlier - 1];
      const bool isSame = global.type.needsTable() ? owner->types.isSame(slot->type, image.types, global.type)
                                                   : slot->type == global.type;
      require(isSame && !slot->constant && !global.constant, "two globals of different kinds are one");
      return slot;
    }
    Cells value{};
    readAndHold(global.type, value.data(), Capture::Held::inGlobal, capture_.globals.size());
    known.push_back({std::make_shared<GlobalSlot>(live_.heap, global), &image});
    capture_.globals.emplace_back(known.back().slot.get(), value);
    return known.back().slot;
  }

  void readAndHold(Type type, Cell* value, std::uint32_t instance, std::uint64_t cell) {
    values_.read(type, value);
    if (type.isCounted() && value->bits != 0) capture_.held.push_back({retain(*value), cell, instance, type});
  }

  void readInstance() {
    const std::uint64_t previous = capture_.records.empty() ? 0 : capture_.records.back().instance.id;
    Instance instance{};
    instance.id = previous + in_.number("an instance's id", capture_.counters.lastId - previous);
    require(instance.id > previous, "two instances have one id");
    const auto& versions = pick(versions_, "an instance's module");
    instance.opcodes = in_.number("an instance's opcodes", largestCounter);
    instance.carry =
        static_cast<std::int32_t>(-static_cast<std::int64_t>(in_.number("an instance's debt", std::uint64_t{1} << 31)));
    readState(instance);
    TaskState::Branch branch{nextInstance(), 0, 0, 0, nullptr};
    if (instance.isBranch) {
      const std::uint64_t parent = instance.id - in_.number("a branch's parent", instance.id);
      require(find(parent) != nullptr, "a branch has no parent");
      branch.parent = capture_.positionOf(parent);
      branch.height = in_.number32("a branch's height");
    }
    const std::size_t window = readStack(instance, &versions, branch);
    capture_.records.emplace_back(instance, window);
  }

  void readState(Instance& instance) {
    constexpr auto last = static_cast<std::uint64_t>(InstanceState::listening);
    std::uint64_t state =
        in_.number("an instance's state",
                   in_.version == 1 ? static_cast<std::uint64_t>(InstanceState::latent) : branchState + last);
    instance.isBranch = state >= branchState;
    state %= branchState;
    require(state <= last && state != static_cast<std::uint64_t>(InstanceState::running),
            "an instance's state is unknown");
    instance.state = state == preemptedState ? InstanceState::ready : static_cast<InstanceState>(state);
    const auto now = static_cast<std::uint64_t>(capture_.time);
    switch (instance.state) {
    case InstanceState::sleeping:
      instance.key = {in_.number("a wake time", now + static_cast<std::uint64_t>(longestSleep))};
      require(instance.key.bits > now, "an instance sleeps until a time that has passed");
      break;
    case InstanceState::waiting: readAndHold(Type::string, &instance.key, nextInstance(), Capture::Held::inKey); break;
    case InstanceState::joining: instance.key = {joined_.emplace_back(in_.number("a task"))}; break;
    case InstanceState::latent: instance.key = {in_.number("a ticket", capture_.counters.lastTicket)}; break;
    default:
      if (state == preemptedState) instance.markPreempted();
      break;
    }
  }

  std::uint32_t nextInstance() const { return static_cast<std::uint32_t>(capture_.records.size()); }

  /// Its first activation stands in the code of a branch whose region its parent has open.
  void linkBranch(Instance& instance, TaskState::Branch branch, CodePoint bottom) {
    const VerifiedModule& module = bottom.code->image->verified;
    const auto parent = sharing_.find({branch.parent, branch.height});
    require(parent != sharing_.end() && parent->second.code == bottom.code, "a branch is not of its parent's routine");
    const Region* group = &module.region(module.region(bottom.code->regionAt(bottom.pc).nearestBody).parent);
    const Region* around = &bottom.code->regionAt(parent->second.pc);
    const std::uint32_t outermost = module.region(around->nearestBody).depth;
    while (around->depth > group->depth) around = &module.region(around->parent);
    std::pair<std::uint32_t, std::uint32_t>& before = lastBranches_[branch.parent];
    require(around == group && group->depth > outermost && before <= std::pair(branch.height, group->depth),
            "a branch is of no region that its parent has open");
    before = {branch.height, group->depth};
    branch.depth = group->depth;
    branch.shared = bottom.code;
    instance.program = capture_.records[branch.parent].instance.program;
    capture_.tasks.branches.push_back(branch);
  }

  void checkRegion(CodePoint point, std::uint32_t height, bool isBottom) {
    const Region& region = point.code->regionAt(point.pc);
    require(!region.isAtomic && (region.nearestBody != 0) == isBottom,
            "an instance stands in an atomic region, or in the code of a branch that it is not");
    if (region.isShared) sharing_.emplace(std::pair(nextInstance(), height), point);
    std::vector<Position>& listening = capture_.tasks.listening;
    if (region.nearestListener != 0 && (listening.empty() || listening.back() != nextInstance()))
      listening.push_back(nextInstance());
  }

  /// Only code of which some part is old converts what it hands back.
  static bool canReturn(const Code& callee, const CallSite& site, bool isOutdated) {
    return !callee.isProgram &&
           (isOutdated ? HandedBack(callee).isLike(HandedBack(site)) : HandedBack(callee).isSame(HandedBack(site)));
  }

  const Versions* versionsCalledAt(const CallSite& site, const Versions* own) {
    const Extern* import = importCalledAt(site);
    if (import == nullptr) return own;
    require(byName_.contains(import->module), "an instance is in a module that does not exist");
    return &versions_[byName_.at(import->module)];
  }

  /// Gives where the innermost window begins.
  std::size_t readStack(Instance& instance, const Versions* versions, const TaskState::Branch& branch) {
    const std::size_t depth = in_.count("a call stack");
    require(depth > 0, "an instance has no call stack");
    std::vector<Cell>& cells = capture_.cells;
    const std::size_t first = cells.size();
    std::size_t window = 0;
    std::size_t capacity = 0;
    const CallSite* site = nullptr;
    bool isCallerOld = false;
    for (std::size_t level = 0; level < depth; ++level) {
      if (site != nullptr) versions = versionsCalledAt(*site, versions);
      const Image& image = *pick(*versions, "a version of a module");
      const bool isOld = &image != versions->back().get();
      const bool isBottom = level == 0 && instance.isBranch;
      const Code& code = pick(image.routines, "a routine");
      const Routine& routine = *code.routine;
      require(site == nullptr ? code.isProgram || isBottom : canReturn(code, *site, isOld || isCallerOld),
              "a routine does not fit its level of a call stack");
      const std::uint32_t pc = in_.number32("an offset");
      require(pc >= routine.start && pc <= routine.end && code.stackAt(pc) != StackId::unreachable,
              "an instance stands where no code can");
      if (site != nullptr) window += site->windowOffset;
      checkRegion({&code, pc}, static_cast<std::uint32_t>(window) + (code.isProgram ? 0 : 1), isBottom);
      if (isBottom) linkBranch(instance, branch, {&code, pc});
      if (level == 0 && !isBottom) instance.program = live_.library.programs().indexOf(image.moduleName, routine.name);
      capacity = std::max(capacity, window + code.windowCells);
      if (capacity > Instance::inlineCells && capacity * sizeof(Cell) > live_.limits.instanceMemory)
        in_.fail(
            fmt::format("a stack takes more than the instanceMemory limit of {} bytes", live_.limits.instanceMemory));
      const CallSite* link = std::exchange(site, level + 1 < depth ? code.findCallBefore(pc) : nullptr);
      require(site != nullptr || level + 1 == depth, "a caller stands at no call");

      const StackId stack = site != nullptr ? site->below : code.stackAt(pc);
      cells.resize(first + window + code.stackBase + image.verified.shape(stack).depth);
      Cell* base = cells.data() + first;
      if (!code.isProgram) base[window + code.parameterCells] = Cell::ofPointer(isBottom ? &noCaller : link);
      values_.enter(*versions, image);
      const auto read = [&](Cell& cell, Type type) {
        readAndHold(type, &cell, nextInstance(), static_cast<std::uint64_t>(&cell - base));
      };
      isBottom ? forEachOperand({&code, pc, base, stack}, read) : forEachCell({&code, pc, base + window, stack}, read);
      instance.standAt(code, pc);
      instance.outdated = instance.outdated || isOld;
      isCallerOld = isOld;
    }
    instance.spilled = capacity > Instance::inlineCells;
    if (instance.spilled) {
      capture_.stacks.push_back({first, cells.size() - first, capacity});
    } else {
      std::copy(cells.begin() + static_cast<std::ptrdiff_t>(first), cells.end(), instance.cells);
      cells.resize(first);
    }
    return window;
  }

  const LiveState& live_;
  Linker& linker_;
  BodyReader in_;
  SaveContent& content_;
  Capture& capture_;
  std::deque<Versions> versions_; ///< By module, oldest first.
  std::unordered_map<std::string, std::size_t> byName_;
  /// By instance and height: the activations that may have branches.
  std::map<std::pair<Position, std::uint32_t>, CodePoint> sharing_;
  std::unordered_map<Position, std::pair<std::uint32_t, std::uint32_t>>
      lastBranches_; ///< Their heights and depths, by parent.
  ValueReader values_;
  std::vector<std::uint64_t> joined_;
};

} // namespace

Result<> readSave(const LiveState& live, Linker& linker, std::string_view bytes, std::string_view origin,
                  const EntityTranslator& translate, SaveContent& content) {
  if (bytes.empty()) return fileError(origin, 0, "the file is empty");
  if (!saveEnvelope.matches(bytes)) {
    const std::string_view kind = guessKind(bytes);
    return fileError(origin, 0,
                     kind.empty() ? "this is not a saved game" : fmt::format("this is {}, not a saved game", kind));
  }
  try {
    SaveReader(live, linker, saveEnvelope.open(bytes), content, translate).read();
    return {};
  } catch (const Malformed& malformed) {
    return fileError(origin, malformed.offset, malformed.cause);
  }
}

} // namespace pxd::detail
